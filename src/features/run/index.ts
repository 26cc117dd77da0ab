import { existsSync } from 'node:fs';
import path from 'node:path';
import { UserError } from '../../errors';
import { build } from '../build';
import { defineCommand, quietly, word, words } from '../command';
import { configuredModel, ensureConfigured, inBuildTree, setupForBuilding } from '../configure';
import type { Feature } from '../feature';
import { findTarget } from '../targets';
import { chooseProgram, completePrograms } from './choose-program';
import { startInTerminal, stopTerminalJob } from './terminal-job';

export { terminalKeys, terminals } from './terminal-job';

const runCommand = defineCommand({
  name: 'CMakeRun',
  lua: 'run',
  summary: 'Build a program, then run it in a floating terminal',
  help: 'The program starts in its own directory. One that is still running from an earlier :CMakeRun is ended.',
  params: {
    target: word('By default the selected executable, or the only one; else you are asked.'),
    args: words('Arguments for the program.'),
  },
  syntax: { positional: ['target'], passthrough: 'args' },
  complete: { target: completePrograms, args: 'file' },
  async run(call, { target: named, args }) {
    const setup = await setupForBuilding(call);
    const { root } = setup.project;
    const { name } = await chooseProgram(call, setup.project, await configuredModel(call, setup), named);
    const key = `run:${root}`;
    const target = await inBuildTree(call, setup, { title: `build ${name}` }, async (treeJob) => {
      const model = await ensureConfigured(treeJob);
      // Windows cannot link a program that is running.
      if (process.platform === 'win32') await stopTerminalJob(call, key);
      await build(treeJob, model, { targets: [name] });
      return findTarget((await setup.tree.refresh()) ?? model, name);
    });

    const [program] = target.artifacts;
    if (!program || !existsSync(program)) throw new UserError(`Building ${name} did not make ${program ?? 'a file'}.`);
    const emulator = target.launchers.find((launcher) => launcher.type === 'emulator');
    await startInTerminal(call, root, `run ${name}`, {
      key,
      root,
      title: name,
      argv: [...(emulator ? [emulator.command, ...emulator.arguments] : []), program, ...args],
      cwd: path.resolve(target.buildDir, target.debuggerWorkingDirectory ?? path.dirname(program)),
      env: setup.configuration.env,
    });
    return quietly(`Started ${name}`);
  },
});

export const runFeature: Feature = { commands: [runCommand] };
