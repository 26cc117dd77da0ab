import path from 'node:path';
import { type Finding, type ParserFactory, type Problem, ProblemCollector, stripEscapes } from '../../diagnostics';
import { Cancelled, messageOf, UserError } from '../../errors';
import type { Job } from '../../jobs/job';
import { describeExit, type Stream } from '../../jobs/process';
import { canonicalPath } from '../../paths';
import type { Services } from '../feature';
import { ErrorformatReader } from '../problems';
import type { LintCommand } from './linter';

const STDIN_NAMES = ['-', 'stdin', '<stdin>', '(stdin)', '/dev/stdin'];
const LAST_LINES_KEPT = 20;

/** A linter that did not do its work, with what it printed. */
export class LinterFailure extends UserError {
  constructor(
    message: string,
    readonly output: readonly string[],
  ) {
    super(message);
  }
}

export interface Execution {
  services: Services;
  job: Job;
  name: string;
  /** The buffer's file, and the copy that was checked in its place. */
  file?: string;
  copy?: string;
  report(problems: readonly Problem[]): void;
}

function aliasesFor({ file, copy }: Execution, directory: string): Map<string, string> | undefined {
  if (!file) return undefined;
  const names = [...STDIN_NAMES, file, canonicalPath(file), ...(copy ? [copy, canonicalPath(copy)] : [])];
  return new Map(names.map((name) => [path.resolve(directory, name), file]));
}

/** Runs one command of a linter and reports its items. Throws `LinterFailure` if it failed without any. */
export async function execute(execution: Execution, command: LintCommand): Promise<void> {
  const { services, job, name, file, copy } = execution;
  const { errorformat, cwd, streams = ['stdout', 'stderr'] } = command;
  const withoutCopy = (text: string): string =>
    file && copy ? text.replaceAll(copy, () => file).replaceAll(path.basename(copy), () => path.basename(file)) : text;

  const reader = errorformat
    ? new ErrorformatReader(services.editor.bridge, { errorformat, cwd, source: name })
    : undefined;
  let accept: (finding: Finding) => void = () => undefined;
  const forWhole: ParserFactory = (report) => {
    accept = report;
    return { feed: () => undefined, end: () => undefined };
  };
  const parsers = [...(command.parsers ?? []), ...(reader ? [reader.parser] : []), forWhole];
  const locations = { sourceDir: cwd, buildDir: cwd, ...command.locations };
  let found = 0;
  const collector = new ProblemCollector(
    { ...locations, aliases: aliasesFor(execution, locations.buildDir), parsers },
    (problem) => {
      found++;
      const adjusted = command.adjust ? command.adjust(problem) : problem;
      if (adjusted) execution.report([adjusted]);
    },
  );

  const chunks: Record<Stream, Buffer[]> = { stdout: [], stderr: [] };
  let lastLines: string[] = [];
  const exit = await job.run({
    ...command,
    name,
    onBytes: command.parseWhole && ((stream, chunk) => chunks[stream].push(chunk)),
    onLines(printed, stream) {
      const lines = printed.map(withoutCopy);
      lastLines = [...lastLines, ...lines.filter((line) => line.trim())].slice(-LAST_LINES_KEPT);
      if (streams.includes(stream)) collector.feed(stream, lines);
    },
  });
  const failure = (what: string): LinterFailure => new LinterFailure(what, lastLines.map(stripEscapes));
  if (exit.signal) throw failure(describeExit(exit));
  const succeeded = command.succeeded?.(exit) ?? exit.ok;
  try {
    const textOf = (stream: Stream): string => withoutCopy(Buffer.concat(chunks[stream]).toString());
    const findings = await command.parseWhole?.({ stdout: textOf('stdout'), stderr: textOf('stderr') });
    for (const finding of findings ?? []) accept(finding);
  } catch (error) {
    if (error instanceof Cancelled) throw error;
    throw failure(succeeded ? `printed what could not be read (${messageOf(error)})` : describeExit(exit));
  }
  collector.end();
  await reader?.settled();
  if (!succeeded && found === 0) throw failure(describeExit(exit));
}
