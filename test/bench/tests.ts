import { appendFileSync, utimesSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buildDirOf, builtProject, largeProject, TARGETS } from './large-project';
import { BenchEditor, type Figure, keyFigure, ratio } from './measure';

async function listingFigures(targets: number, rounds: number): Promise<Figure[]> {
  const root = await largeProject(targets);
  const editor = await BenchEditor.open(root);
  const count = (2 * targets).toLocaleString('en');
  const list = async () => {
    await editor.time('CMakeTree');
    // Otherwise the last list would be shown, without asking CTest.
    const [script, written] = [path.join(buildDirOf(root), 'CTestTestfile.cmake'), new Date(Date.now() - 1000)];
    appendFileSync(script, '# changed\n');
    utimesSync(script, written, written);
    return editor.time('CMakeTree tests');
  };
  const delays: number[] = [];
  await editor.pressingKeys(delays, () => editor.time('CMakeTree tests'));
  const listing = await ratio(`Listing and showing ${count} tests, against ctest --show-only`, 1.3, rounds, {
    baseline: () => editor.timeProgram(['ctest', '--test-dir', buildDirOf(root), '--show-only=json-v1']),
    ours: list,
  });
  await editor.keys('zR');
  await editor.pressingKeys(delays, list);
  await editor.quit();
  return [listing, keyFigure(`listing ${count} tests`, delays)];
}

export const listTests = () => listingFigures(TARGETS, 7);
export const tenTimesListTests = () => listingFigures(10 * TARGETS, 3);

export async function runTests(): Promise<Figure[]> {
  const { editor, buildDir } = await builtProject(TARGETS);
  await editor.time('CMakeTree tests');
  await editor.keys('zR:vsplit group0/CMakeLists.txt<CR>');
  const delays: number[] = [];
  const ctest = ['ctest', '--test-dir', buildDir, '-j', String(os.availableParallelism())];
  const running = await ratio('Running 4,000 tests, all unfolded, against ctest -j', 1.15, 5, {
    baseline: () => editor.pressingKeys([], () => editor.timeProgram(ctest)),
    ours: () => editor.pressingKeys(delays, () => editor.time('CMakeTest')),
  });
  await editor.quit();
  return [running, keyFigure('running 4,000 tests, all unfolded', delays)];
}
