import { TARGETS } from './large-project';
import type { Figure } from './measure';

const FACTOR = 10;

const typical = ({ value, median = value }: Figure) => median;

/** Growth is at most linear: each limit is ten times the figure of the ordinary size in the same run. Keys keep theirs. */
export async function atTenTimes(benchmark: (targets: number) => Promise<Figure[]>): Promise<Figure[]> {
  const ordinary = await benchmark(TARGETS);
  return (await benchmark(FACTOR * TARGETS)).map((figure, index) =>
    'missesOther' in figure
      ? figure
      : { ...figure, value: typical(figure), limit: Math.round(FACTOR * typical(ordinary[index])) },
  );
}
