import { readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { writeLargeProject } from '../../scripts/projects/large.mjs';
import { BenchEditor, type Figure, keyFigure, ratio, temporaryDirectory } from './measure';

/** The large project's 2,000 targets and 4,000 tests. The tests share one program, since building all takes too long. */
async function builtProject() {
  const root = temporaryDirectory();
  writeLargeProject(root, 2000, 1);
  for (const group of readdirSync(root).filter((name) => name.startsWith('group'))) {
    const file = path.join(root, group, 'CMakeLists.txt');
    writeFileSync(file, readFileSync(file, 'utf8').replace(/COMMAND test\d+/g, 'COMMAND test4'));
  }
  const editor = await BenchEditor.open(root);
  await editor.time('CMakeBuild test4');
  return { editor, buildDir: path.join(root, 'build', 'Debug') };
}

export async function tests(): Promise<Figure[]> {
  const { editor, buildDir } = await builtProject();
  const ctest = (...args: string[]) => editor.timeProgram(['ctest', '--test-dir', buildDir, ...args]);
  await editor.time('CMakeTree tests');
  const listing = await ratio('Listing and showing 4,000 tests, against ctest --show-only', 1.5, 7, {
    baseline: () => ctest('--show-only=json-v1'),
    async ours() {
      await editor.time('CMakeTree');
      // Otherwise the last list would be shown, without asking CTest.
      const written = new Date(Date.now() - 1000);
      utimesSync(path.join(buildDir, 'CTestTestfile.cmake'), written, written);
      return editor.time('CMakeTree tests');
    },
  });
  const running = await ratio('Running 4,000 tests in the tests view, against ctest -j', 1.15, 3, {
    baseline: () => ctest('-j', String(os.availableParallelism())),
    ours: () => editor.time('CMakeTest'),
  });
  const delays: number[] = [];
  await editor.keys('zR:vsplit group0/CMakeLists.txt<CR>');
  await editor.pressingKeys(delays, () => editor.time('CMakeTest'));
  await editor.quit();
  return [listing, running, keyFigure('running 4,000 tests, all unfolded', delays)];
}
