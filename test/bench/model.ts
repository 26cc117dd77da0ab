import { largeProject, TARGETS } from './large-project';
import type { Figure } from './measure';
import { loadFigures } from './model-load';
import { queryFigures } from './queries';

const LIMITS = { prompt: 20, memory: 200, usedMemory: 200 };

export async function model(): Promise<Figure[]> {
  const root = await largeProject();
  const queries = await queryFigures(root, TARGETS, LIMITS);
  return [...Object.values(queries), ...(await loadFigures(root, '2,000 targets'))];
}

/** Growth is at most linear: each limit is ten times what the ordinary size takes in the same run. */
export async function tenTimesQueries(): Promise<Figure[]> {
  const ordinary = await queryFigures(await largeProject(), TARGETS, {});
  const limits = Object.entries(ordinary).map(([key, { value }]) => [key, Math.round(10 * value)]);
  return Object.values(await queryFigures(await largeProject(10 * TARGETS), 10 * TARGETS, Object.fromEntries(limits)));
}

export const tenTimesLoad = async () => loadFigures(await largeProject(10 * TARGETS), '20,000 targets');
