import { expect, test, vi } from 'vitest';
import { Tree } from '../../../src/features/tree/tree';

function finished(tree: Tree) {
  for (;;) {
    const { rows, isComplete } = tree.layOut();
    if (isComplete) return rows;
  }
}

test('a refresh asks only the new nodes for their children, and keeps the rows that look the same', () => {
  const group = (id, text) => ({
    id,
    label: [id],
    expanded: true,
    children: vi.fn(() => [{ id: 'x', label: [text] }]),
  });
  const same = group('same', 'pending');
  const tree = new Tree();
  tree.setNodes([same, group('other', 'pending')]);
  const before = finished(tree);
  tree.setNodes([same, group('other', 'passed')]);
  const after = finished(tree);
  expect(same.children).toHaveBeenCalledOnce();
  expect(after.filter((row) => !before.includes(row)).map(({ text }) => text.trim())).toEqual(['passed']);
});
