import { UserError } from '../../errors';
import { unknownName } from '../../near-names';
import { duration, plural, someOf } from '../../wording';
import { build } from '../build';
import { type Call, defineCommand, words } from '../command';
import { ensureConfigured, inBuildTree, setupForBuilding } from '../configure';
import { discovery } from '../discovery';
import type { Feature } from '../feature';
import { ALL } from '../targets';
import { runTests } from './ctest';

async function completeTests(call: Call): Promise<string[]> {
  const { tree } = await call.workspace.peek(call.context);
  return (
    discovery(call)
      .known(tree)
      ?.tests.map((test) => test.name) ?? []
  );
}

const testCommand = defineCommand({
  name: 'CMakeTest',
  lua: 'test',
  summary: 'Build, then run tests with CTest',
  params: { names: words('Exact names. By default all tests.'), args: words('Arguments for ctest.') },
  syntax: { positional: ['names'], passthrough: 'args' },
  complete: { names: completeTests },
  async run(call, { names, args }) {
    const title = `test ${someOf(names) || 'all'}`;
    return inBuildTree(call, await setupForBuilding(call), { title }, async (treeJob) => {
      const model = await ensureConfigured(treeJob);
      await build(treeJob, model, { targets: [ALL] });
      const { tests: all } = await discovery(call).current(treeJob, treeJob.job.signal);
      const known = all.map((test) => test.name);
      if (all.length === 0)
        throw new UserError(`${model.name} has no tests. They need enable_testing() and add_test().`);
      const unknown = names.find((name) => !known.includes(name));
      if (unknown !== undefined) throw unknownName('test', unknown, known, 'Names are exact; <Tab> completes them.');
      const selected = names.length > 0 ? all.filter((test) => names.includes(test.name)) : undefined;
      const passed = await runTests(treeJob, model, { all, selected, args });
      return `${plural(passed, 'test')} passed in ${duration(treeJob.job.elapsed)}`;
    });
  },
});

export const testsFeature: Feature = { commands: [testCommand] };
