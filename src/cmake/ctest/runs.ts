import type { Test } from './needs';

/** The argument of `-I` that selects exactly these tests. A regex could not: CTest limits its size. */
export function selectionByPosition(tests: readonly Test[]): string {
  return `0,0,0,${tests.map((test) => test.position).join(',')}\n`;
}

/** Reads the line with which CTest closes a run. */
export function readTestSummary(line: string): { failed: number; total: number } | undefined {
  const match = /^\d+% tests passed(?:, (\d+) tests? failed)? out of (\d+)/.exec(line);
  return match ? { failed: Number(match[1] ?? 0), total: Number(match[2]) } : undefined;
}
