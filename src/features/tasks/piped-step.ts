import { buildParsers, type ParserFactory, type Problem } from '../../diagnostics';
import { UserError } from '../../errors';
import type { Job, Step } from '../../jobs/job';
import { describeExit, type Exit, type Stream } from '../../jobs/process';
import { capitalised } from '../../wording';
import { runCheckedStep, stepFailure } from '../problems';
import type { Execution, Launch } from './execution';
import type { StepOutput } from './provider';

/** Of each stream, for the next step or a callback. The log has the rest. */
const MAX_KEPT_MEBIBYTES = 8;
const MAX_KEPT_BYTES = MAX_KEPT_MEBIBYTES * 2 ** 20;
const CUT = `cut at ${MAX_KEPT_MEBIBYTES} MiB; the log has all of it`;

async function runChecked(execution: Execution, job: Job, step: Step, launch: Launch): Promise<Exit> {
  const { call, root } = execution;
  const { filter, errorformat, searchDirs = [], parsers = errorformat ? [] : buildParsers } = launch;
  let report: (problem: Problem) => void = () => undefined;
  const fromFilter: ParserFactory = (given) => {
    report = given;
    return { feed: () => undefined, end: () => undefined };
  };
  const adds = execution.hasProblems;
  execution.hasProblems = true;
  const result = await runCheckedStep(
    call,
    job,
    { ...step, filter: filter && ((line) => filter(line, report)) },
    {
      parsers: [fromFilter, ...parsers],
      sourceDir: root,
      buildDir: step.cwd,
      searchDirs: () => searchDirs,
      clears: [],
      adds,
      errorformat,
    },
  );
  execution.warnings += result.warnings;
  if (result.ok || launch.mayFail) return result;
  const isExplained = result.firstError?.source !== 'cmake-pilot';
  throw isExplained ? stepFailure({ ...step, name: launch.title }, result, root) : failure(launch, result);
}

export const failure = ({ title }: Launch, exit: Exit): UserError =>
  new UserError(`${capitalised(title)} ${describeExit(exit)}`);

/** Runs a step whose output goes to the output view, quickfix, a callback or nowhere. */
export function runOnPipes(execution: Execution, launch: Launch): Promise<StepOutput> {
  const { call, root } = execution;
  const { title, output, cwd, ifMissing, filter, text } = launch;
  const [program = '', ...args] = launch.argv;
  const isChecked = output === 'output' || output === 'quickfix';
  const kept: Record<Stream, Buffer[]> = { stdout: [], stderr: [] };
  const sizes = { stdout: 0, stderr: 0 };
  const onBytes = (stream: Stream, chunk: Buffer): void => {
    if ((sizes[stream] += chunk.length) <= MAX_KEPT_BYTES) kept[stream].push(chunk);
  };
  const step: Step = {
    name: 'task',
    program,
    args,
    cwd,
    env: { ...call.context.env, ...launch.env },
    ifMissing,
    text,
    onBytes,
    inOrder: isChecked && launch.inOrder,
  };

  const spec = { title, scope: root, chain: execution, quiet: output !== 'output', unseen: !isChecked };
  return call.jobs.run(spec, async (job) => {
    const { ok, code, signal } = await (isChecked
      ? runChecked(execution, job, step, launch)
      : job.run({ ...step, filter: filter && ((line) => filter(line, () => undefined)) }));
    const isCut = (stream: Stream): boolean => sizes[stream] > MAX_KEPT_BYTES;
    const textOf = (stream: Stream): string =>
      Buffer.concat(kept[stream]).toString() + (isCut(stream) ? `\n[output ${CUT}]` : '');
    const result = { ok, code, signal, stdout: textOf('stdout'), stderr: textOf('stderr') };
    if (typeof output === 'function') {
      if (isCut('stdout') || isCut('stderr'))
        call.editor.notify('warn', `The output that the callback of ${title} gets is ${CUT}: ${job.log.file}`);
      await output(result);
    }
    if (!ok && !launch.mayFail) throw failure(launch, result);
    return result;
  });
}
