import * as z from 'zod';
import { defineCommand, quietly, word } from '../command';
import { setupForBuilding, wrapped } from '../configure';
import type { Feature } from '../feature';
import { buildProgram, runKey } from './build-program';
import { completePrograms } from './choose-program';
import { launchOf } from './launch';
import { startInTerminal } from './terminal-job';

export { buildProgram } from './build-program';
export { chooseProgram, completePrograms } from './choose-program';
export { launchOf } from './launch';
export { terminalKeys, terminals } from './terminal-job';

const runCommand = defineCommand({
  name: 'CMakeRun',
  lua: 'run',
  summary: 'Build a program, then run it in a floating terminal',
  help: 'It starts in its own directory, unless |:CMakeLaunch| names another. An earlier run is ended.',
  params: {
    target: word('By default the selected executable, or the only one; else you are asked.'),
    args: z.array(z.string()).optional().describe('Arguments for this run, in place of those from |:CMakeLaunch|.'),
  },
  syntax: { positional: ['target'], passthrough: 'args' },
  complete: { target: completePrograms, args: 'file' },
  async run(call, { target: named, args }) {
    const setup = await setupForBuilding(call);
    const { root } = setup.project;
    const target = await buildProgram(call, setup, named);
    const { name } = target;
    const key = runKey(root);
    const launch = launchOf(setup, target, args);
    const emulator = target.launchers.find((launcher) => launcher.type === 'emulator');
    const emulated = emulator && {
      program: emulator.command,
      args: [...emulator.arguments, launch.program, ...launch.args],
    };
    const { program, args: rest, cwd, env } = wrapped(setup, { ...launch, ...emulated });
    await startInTerminal(call, root, `run ${name}`, { key, root, title: name, argv: [program, ...rest], cwd, env });
    return quietly(`Started ${name}`);
  },
});

export const runFeature: Feature = { commands: [runCommand] };
