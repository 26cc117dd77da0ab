import type { Row, RowEdit } from '../../editor/tree-view';
import { looksTheSame } from './rows';

/** The rows that one batch may add: a millisecond or two of the editor's time. */
export const BATCH_ROWS = 400;
/** What an edit costs by itself, in rows. */
const EDIT_COST = 4;
/** Removing a row is far cheaper than sending one. */
export const REMOVAL_COST = 1 / 32;

const costOf = (edit: RowEdit): number => EDIT_COST + edit.remove * REMOVAL_COST + edit.rows.length;

/** Indexes the shorter list only: a filter swaps many rows for a few, and back. */
function sharedIds(one: readonly Row[], other: readonly Row[]): Set<string> {
  if (one.length > other.length) return sharedIds(other, one);
  const few = new Set(one.map(({ id }) => id));
  return new Set(other.filter(({ id }) => few.has(id)).map(({ id }) => id));
}

/** The edits that turn one list into the other, in linear time. Each fits into a batch. */
export function editsBetween(before: readonly Row[], after: readonly Row[]): RowEdit[] {
  const edits: RowEdit[] = [];
  const editAt = (start: number): RowEdit => {
    const last = edits.at(-1);
    if (last && last.start + last.rows.length === start && costOf(last) < BATCH_ROWS - 1) return last;
    const edit = { start, remove: 0, rows: [] };
    edits.push(edit);
    return edit;
  };

  // A fold changes one stretch, so the ends that are alike need no index.
  let from = 0;
  while (from < before.length && before[from] === after[from]) from++;
  let tail = 0;
  const longestTail = Math.min(before.length, after.length) - from;
  while (tail < longestTail && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  const shared = sharedIds(before.slice(from, before.length - tail), after.slice(from, after.length - tail));

  for (let to = from; from < before.length - tail || to < after.length - tail;) {
    const old = from < before.length - tail ? before[from] : undefined;
    const row = to < after.length - tail ? after[to] : undefined;
    if (old && old.id === row?.id) {
      if (!looksTheSame(old, row)) {
        const edit = editAt(to);
        edit.remove++;
        edit.rows.push(row);
      }
      from++;
      to++;
    } else if (old && (!row || !shared.has(old.id) || shared.has(row.id))) {
      // A row that has moved down is removed here, and added again at its new place.
      shared.delete(old.id);
      editAt(to).remove++;
      from++;
    } else if (row) {
      editAt(to++).rows.push(row);
    }
  }
  return edits;
}

/** Takes one batch off the front of `edits`. */
export function takeBatch(edits: RowEdit[]): RowEdit[] {
  let cost = 0;
  const firstLeft = edits.findIndex((edit) => (cost += costOf(edit)) > BATCH_ROWS);
  return edits.splice(0, firstLeft < 0 ? edits.length : Math.max(1, firstLeft));
}

export function applyEdits(rows: Row[], edits: readonly RowEdit[]): void {
  for (const edit of edits) rows.splice(edit.start, edit.remove, ...edit.rows);
}
