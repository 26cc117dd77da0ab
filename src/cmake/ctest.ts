import * as z from 'zod';

const listingSchema = z.object({
  tests: z.array(
    z.object({
      name: z.string(),
      properties: z.array(z.object({ name: z.string(), value: z.unknown() })).default([]),
    }),
  ),
});

export interface ListedTest {
  name: string;
  /** CTest's number: the position in the unfiltered list, from 1. */
  number: number;
  workingDirectory?: string;
}

/** Reads what `ctest --show-only=json-v1` prints. */
export function parseTestListing(json: string): ListedTest[] {
  return listingSchema.parse(JSON.parse(json.slice(json.indexOf('{')))).tests.map(({ name, properties }, index) => {
    const directory = properties.find((property) => property.name === 'WORKING_DIRECTORY')?.value;
    return { name, number: index + 1, workingDirectory: typeof directory === 'string' ? directory : undefined };
  });
}

/** The argument of `-I` that selects exactly these tests. A regex could not: CTest limits its size. */
export function selectionByNumber(tests: readonly ListedTest[]): string {
  return `0,0,0,${tests.map((test) => test.number).join(',')}\n`;
}

/** Reads the line with which CTest closes a run. */
export function readTestSummary(line: string): { failed: number; total: number } | undefined {
  const match = /^\d+% tests passed(?:, (\d+) tests? failed)? out of (\d+)/.exec(line);
  return match ? { failed: Number(match[1] ?? 0), total: Number(match[2]) } : undefined;
}
