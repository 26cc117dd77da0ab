import { atTenTimes } from './growth';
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

export const tenTimesQueries = () =>
  atTenTimes(async (targets) => Object.values(await queryFigures(await largeProject(targets), targets, {})));

export const tenTimesLoad = async () => loadFigures(await largeProject(10 * TARGETS), '20,000 targets');
