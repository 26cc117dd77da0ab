/** The items of one message: a millisecond or two of the editor's time. */
const PIECE_ITEMS = { strings: 5000, tables: 500 };

export interface Piece {
  /** The keys that lead to the list. */
  path: string[];
  items: unknown[];
}

/** Takes the long lists out of a table and the tables in it, and cuts them up. Lists within lists stay whole. */
export function splitLongLists(table: object, above: string[] = []): { rest: object; pieces: Piece[] } {
  const rest: Record<string, unknown> = {};
  const pieces: Piece[] = [];
  for (const [key, value] of Object.entries(table) as [string, unknown][]) {
    const path = [...above, key];
    const size = Array.isArray(value) && typeof value[0] === 'string' ? PIECE_ITEMS.strings : PIECE_ITEMS.tables;
    if (Array.isArray(value) && value.length > size) {
      for (let at = 0; at < value.length; at += size) pieces.push({ path, items: value.slice(at, at + size) });
    } else if (typeof value === 'object' && value !== null && !Array.isArray(value)) {
      const inner = splitLongLists(value, path);
      // Lua would take a table that has lost all its keys for `vim.empty_dict()`, so it is made anew there.
      if (inner.pieces.length === 0 || Object.keys(inner.rest).length > 0) rest[key] = inner.rest;
      pieces.push(...inner.pieces);
    } else rest[key] = value;
  }
  return { rest, pieces };
}
