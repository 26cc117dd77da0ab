import { UserError } from '../../errors';
import { unknownName } from '../../near-names';
import { defineCommand, word, words } from '../command';
import type { Feature } from '../feature';
import { tasksAt } from './discovery';
import { choicesOf, setParam } from './params';
import { siteNamed } from './sites';
import { startTask } from './start';

const taskCommand = defineCommand({
  name: 'PilotTask',
  lua: 'task',
  summary: 'Run a task of any build system',
  params: {
    action: word('`start` or `set`.'),
    provider: word('A provider.'),
    name: word('The task, or the parameter to set.'),
    args: words('Arguments in place of the stored ones, or the value to set.'),
  },
  syntax: { positional: ['action', 'provider', 'name', 'args'] },
  complete: {
    name: async (call, { provider }) =>
      (await tasksAt(call, await siteNamed(call, String(provider)), 'passive')).map((task) => task.name),
    args: async (call, { provider, name }) =>
      choicesOf(call, await siteNamed(call, String(provider)), String(name), 'passive'),
  },
  async run(call, { action, provider, name, args }) {
    if (provider === undefined || name === undefined) throw new UserError('Name a provider and a task.');
    const site = await siteNamed(call, provider);
    if (action === 'set') return `${provider} ${name}: ${await setParam(call, site, name, args[0])}`;
    const tasks = await tasksAt(call, site, 'command');
    const task = tasks.find((candidate) => candidate.name === name);
    const names = tasks.map((candidate) => candidate.name);
    if (!task) throw unknownName(`${provider} task`, name, names, `:PilotTask ${provider} lists them.`);
    return startTask(call, { site, task, args });
  },
});

export const tasksFeature: Feature = { commands: [taskCommand] };
