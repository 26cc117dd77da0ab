/** For a tool that counts characters: gives the byte column for one of its columns in `text`. Both count from 1. */
export function byteColumns(text: string): (line: number, column: number) => number {
  const lines = text.split('\n');
  return (line, column) => {
    const before = Array.from(lines[line - 1] ?? '').slice(0, Math.max(0, column - 1));
    return column - before.length + Buffer.byteLength(before.join(''));
  };
}
