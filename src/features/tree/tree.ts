import { ID_SEPARATOR, type Row } from '../../editor/tree-view';
import { makeRow } from './rows';
import type { Segment, TreeNode } from './view';

const ARROW = 'CMakePilotTreeArrow';
const MARKERS = { folded: ['▸ ', ARROW], unfolded: ['▾ ', ARROW], leaf: '  ' } satisfies Record<string, Segment>;

/** A node at its place in the tree. */
export interface Entry {
  /** The ids of its ancestors and its own. */
  readonly id: string;
  readonly node: TreeNode;
  readonly parent?: Entry;
  /** Undefined in the header. */
  readonly depth?: number;
  children?: Entry[];
  drawn?: { row: Row; unfolded: boolean };
}

function entriesOf(nodes: readonly TreeNode[], prefix: string, depth?: number, parent?: Entry): Entry[] {
  const taken = new Set<string>();
  return nodes.map((node) => {
    let id = node.id.replaceAll(ID_SEPARATOR, ' ');
    while (taken.has(id)) id += '+';
    taken.add(id);
    return { id: prefix + id, node, parent, depth };
  });
}

function childrenOf(entry: Entry): Entry[] {
  const { id, node, depth = 0 } = entry;
  return (entry.children ??= entriesOf(node.children?.() ?? [], id + ID_SEPARATOR, depth + 1, entry));
}

/** The nodes of one view of one project, and which of them are unfolded. The folds outlive the nodes. */
export class Tree {
  private header: Entry[] = [];
  private top: Entry[] = [];
  private readonly folds = new Map<string, boolean>();

  setHeader(nodes: readonly TreeNode[]): void {
    this.header = entriesOf(nodes, 'header:');
  }

  setNodes(nodes: readonly TreeNode[]): void {
    this.top = entriesOf(nodes, 'node:', 0);
  }

  isUnfolded({ id, node }: Entry): boolean {
    return node.children !== undefined && (this.folds.get(id) ?? node.expanded ?? false);
  }

  setUnfolded(entry: Entry, unfolded: boolean): void {
    this.folds.set(entry.id, unfolded);
  }

  setAllUnfolded(unfolded: boolean, entries = this.top): void {
    if (!unfolded && entries === this.top) this.folds.clear();
    for (const entry of entries) {
      if (!entry.node.children) continue;
      this.setUnfolded(entry, unfolded);
      this.setAllUnfolded(unfolded, unfolded ? childrenOf(entry) : (entry.children ?? []));
    }
  }

  /** Unfolds the ancestors of an entry. */
  reveal(entry: Entry): void {
    for (let above = entry.parent; above; above = above.parent) this.setUnfolded(above, true);
  }

  /** Finds an entry also when it is folded away. */
  find(id: string, entries = [...this.header, ...this.top]): Entry | undefined {
    const entry = entries.find((candidate) => id === candidate.id || id.startsWith(candidate.id + ID_SEPARATOR));
    return !entry || entry.id === id ? entry : this.find(id, childrenOf(entry));
  }

  /** A row that has not changed is the same object as before. */
  rows(): Row[] {
    const rows: Row[] = [];
    const add = (entry: Entry): void => {
      const unfolded = this.isUnfolded(entry);
      if (entry.drawn?.unfolded !== unfolded) entry.drawn = { row: draw(entry, unfolded), unfolded };
      rows.push(entry.drawn.row);
      if (unfolded) childrenOf(entry).forEach(add);
    };
    this.header.forEach(add);
    this.top.forEach(add);
    return rows;
  }
}

function draw({ id, node, depth }: Entry, unfolded: boolean): Row {
  if (depth === undefined) return makeRow(id, node.label.length > 0 ? [' ', ...node.label] : []);
  const marker = unfolded ? MARKERS.unfolded : node.children ? MARKERS.folded : MARKERS.leaf;
  return makeRow(id, [' '.repeat(1 + 2 * depth), marker, ...node.label]);
}
