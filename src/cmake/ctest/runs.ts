/** The argument of `-I` that selects exactly these tests, counted in what the filters leave. A regex is too limited in size. */
export function selectionByPosition(positions: readonly number[]): string {
  return `0,0,0,${positions.join(',')}\n`;
}

/** Reads the line with which CTest closes a run. */
export function readTestSummary(line: string): { failed: number; total: number } | undefined {
  const match = /^\d+% tests passed(?:, (\d+) tests? failed)? out of (\d+)/.exec(line);
  return match ? { failed: Number(match[1] ?? 0), total: Number(match[2]) } : undefined;
}
