import { LintView } from '../../editor/lint-view';
import { UserError } from '../../errors';
import { describeExit, type Exit } from '../../jobs/process';
import type { Call } from '../command';
import { describeSummary } from './check';
import type { Session } from './linter';
import { LintRun } from './run';

/** `:make` in the background. It does not jump to the first error, since the user has moved on by then. */
export async function make(call: Call, args: readonly string[]): Promise<string> {
  const { window, buffer, shell, cwd, env } = call.context;
  const view = new LintView(call.editor.bridge);
  const { line, errorformat } = await view.beforeMake(buffer, window, args);
  const exits: Exit[] = [];
  const run = (session: Session): Promise<void> =>
    session.execute({
      program: shell[0] ?? 'sh',
      args: [...shell.slice(1), line],
      cwd,
      env,
      ifMissing: "Check the 'shell' option.",
      errorformat,
      keepsOtherLines: true,
      succeeded(exit) {
        exits.push(exit);
        return exit.ok;
      },
    });
  const summary = await new LintRun(call, true).perform(() =>
    Promise.resolve([{ name: 'make', settings: {}, plan: { run } }]),
  );
  await view.afterMake();
  const [exit] = exits;
  if (!summary || summary.failures.length > 0) throw new UserError(summary?.failures[0]);
  if (exit && !exit.ok) throw new UserError(`${describeSummary(summary)}. It ${describeExit(exit)}.`);
  return describeSummary(summary);
}
