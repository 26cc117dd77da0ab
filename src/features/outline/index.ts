import os from 'node:os';
import path from 'node:path';
import type { Context } from '../../editor/context';
import { defineCommand, quietly, word } from '../command';
import { configuredModel } from '../configure';
import type { Feature } from '../feature';
import { sidebar, type View } from '../tree';
import { headerRows } from './header';
import { targetNodes } from './target-nodes';

const outline: View = {
  name: 'outline',
  offers: {
    build: 'Move to a target to build it',
    run: 'Move to an executable to run it',
    select: 'Move to a target to select it',
    definition: 'Move to a target to go to its definition',
  },
  load: configuredModel,
  header: headerRows,
  nodes: targetNodes,
};

function resolveDirectory(typed: string, { cwd, env }: Context): string {
  return path.resolve(
    cwd,
    typed.replace(/^~(?=$|[\\/])/, () => env.HOME ?? os.homedir()),
  );
}

const openCommand = defineCommand({
  name: 'CMake',
  lua: 'open',
  summary: 'Pin a project, open its tree, and configure it if that is needed',
  params: { dir: word("The project's top directory. By default the current project.") },
  syntax: { positional: ['dir'] },
  complete: { dir: 'dir' },
  async run(call, { dir }) {
    const { workspace, context } = call;
    const project = workspace.pin(context, dir === undefined ? undefined : resolveDirectory(dir, context));
    await sidebar(call).show(call, await workspace.setupFor(context, project), outline);
    return quietly(`Opened ${project.root}`);
  },
});

export const outlineFeature: Feature = {
  commands: [openCommand],
  start: (services) => sidebar(services).register(outline),
};
