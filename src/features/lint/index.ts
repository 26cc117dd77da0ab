import { LintView } from '../../editor/lint-view';
import { ProblemsView } from '../../editor/problems-view';
import { UserError } from '../../errors';
import { plural } from '../../wording';
import { defineCommand, words } from '../command';
import type { Feature } from '../feature';
import { builtInLinters } from './linters';
import { lintResults } from './results';
import { LinterSession } from './session';
import type { Problem } from '../../diagnostics';

const lintCommand = defineCommand({
  name: 'PilotLint',
  lua: 'lint',
  summary: 'Check the current buffer with its linters',
  params: { linters: words("By default those of the buffer's filetype.") },
  syntax: { positional: ['linters'] },
  async run(call, { linters }) {
    const buffer = await new LintView(call.editor.bridge).snapshot(call.context.buffer);
    if (!buffer) throw new UserError('This buffer has no file to check. Name it with :file or :write.');
    const chosen = builtInLinters.filter(({ name, filetypes, optIn }) =>
      linters.length > 0 ? linters.includes(name) : !optIn && filetypes.includes(buffer.filetype),
    );
    const all: Problem[] = [];
    await call.jobs.run({ title: 'lint', scope: buffer.file, unseen: true, aside: true }, async (job) => {
      for (const linter of chosen) {
        const { name } = linter;
        const plan = await linter.forBuffer?.({ call, buffer, settings: {}, asked: true });
        if (!plan || 'whyNot' in plan) throw new UserError(`${name}: ${plan?.whyNot ?? 'it checks projects only'}`);
        const found: Problem[] = [];
        await new LinterSession(call, job, { name, plan }, buffer, (problems) => found.push(...problems)).perform();
        const problems = found.filter(({ place }) => place?.file === buffer.file);
        lintResults(call).set(name, buffer.file, { problems, checked: buffer });
        all.push(...found);
      }
    });
    await new ProblemsView(call.editor.bridge, call.context.window).list('lint', 'cmake-pilot: lint', all, true);
    await lintResults(call).settled();
    return `Lint found ${plural(all.length, 'item')}`;
  },
});

export const lintFeature: Feature = { commands: [lintCommand] };
