// Opens Neovim on a copy of examples/demo, or of the project given as the argument. The user's own configuration is
// neither read nor changed. Without a terminal, it configures, builds and tests that copy and prints the results.
import { cpSync, existsSync } from 'node:fs';
import path from 'node:path';
import { buildBundle } from './bundle/bundle.mjs';
import { ROOT, ScriptError, main, run } from './script.mjs';
import { temporaryFolder } from './setup/folders.mjs';
import { ensureNeovim } from './setup/neovim.mjs';
import { ensureSystemPackages } from './setup/system.mjs';

await main(async () => {
  const original = path.resolve(process.env.INIT_CWD ?? '.', process.argv[2] ?? path.join(ROOT, 'examples/demo'));
  if (!existsSync(path.join(original, 'CMakeLists.txt'))) {
    throw new ScriptError(`${original} has no CMakeLists.txt. Name a CMake project, or none for the bundled one.`);
  }
  ensureSystemPackages('build');
  const nvim = process.env.CMAKE_PILOT_TEST_NVIM || ensureNeovim();
  await buildBundle(console.error);

  const home = temporaryFolder('demo');
  const project = path.join(home, path.basename(original));
  cpSync(original, project, { recursive: true, dereference: true });
  const folders = ['CONFIG', 'DATA', 'STATE', 'CACHE'].map((kind) => [
    `XDG_${kind}_HOME`,
    path.join(home, 'xdg', kind),
  ]);
  const env = { ...process.env, ...Object.fromEntries(folders) };

  const args = ['-u', path.join(ROOT, 'scripts/demo/init.lua'), '-i', 'NONE', '-n'];
  if (!process.stdin.isTTY || !process.stdout.isTTY) {
    return run(nvim, [...args, '-l', path.join(ROOT, 'scripts/demo/unattended.lua')], { cwd: project, env });
  }
  const firstFile = ['app/main.cpp'].find((file) => existsSync(path.join(project, file))) ?? 'CMakeLists.txt';
  return run(nvim, [...args, '-c', 'CMake', firstFile], { cwd: project, env });
});
