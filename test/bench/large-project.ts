import { writeLargeProject } from '../../scripts/projects/large.mjs';
import { BenchEditor, temporaryDirectory } from './measure';

let made: Promise<string> | undefined;

async function make() {
  const root = temporaryDirectory();
  writeLargeProject(root);
  const editor = await BenchEditor.open(root);
  await editor.time('CMakeConfigure');
  await editor.quit();
  return root;
}

/** The root of the large project, configured in `build/Debug`. It is made once a run, and shared: leave it as it is. */
export const largeProject = () => (made ??= make());
