import path from 'node:path';
import { type Finding, type ParserFactory, type Problem, ProblemCollector, stripEscapes } from '../../diagnostics';
import type { Job } from '../../jobs/job';
import type { Stream } from '../../jobs/process';
import { canonicalPath } from '../../paths';
import type { Services } from '../feature';
import { ErrorformatReader } from '../problems';
import type { LintCommand } from './linter';

const STDIN_NAMES = ['-', 'stdin', '<stdin>', '(stdin)', '(standard input)', '/dev/stdin'];
const STREAMS = ['stdout', 'stderr'] as const;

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

/** Turns one command's output into items, by whichever readers the command names. */
export class OutputReader {
  /** Items, also those that were then dropped. */
  found = 0;
  private readonly collector: ProblemCollector;
  private readonly errorformat?: ErrorformatReader;
  private readonly held: Record<Stream, string[]> = { stdout: [], stderr: [] };
  private accept: (finding: Finding) => void = () => undefined;
  private reading: Promise<void> = Promise.resolve();

  constructor(
    private readonly execution: Execution,
    private readonly command: LintCommand,
  ) {
    const { errorformat, cwd, severity, keepsOtherLines } = command;
    const { services, name: source, file } = execution;
    if (errorformat) {
      const options = { errorformat, cwd, source, severity, file, keepsOtherLines };
      this.errorformat = new ErrorformatReader(services.editor.bridge, options);
    }
    const fromElsewhere: ParserFactory = (report) => {
      this.accept = report;
      return { feed: () => undefined, end: () => undefined };
    };
    const parsers = [...(command.parsers ?? []), ...(this.errorformat ? [this.errorformat.parser] : []), fromElsewhere];
    const locations = { sourceDir: cwd, buildDir: cwd, ...command.locations };
    const aliases = aliasesFor(execution, locations.buildDir);
    this.collector = new ProblemCollector({ ...locations, aliases, parsers }, (problem) => {
      if (!problem.verbatim) this.found++;
      const adjusted = command.adjust ? command.adjust(problem) : problem;
      if (adjusted) execution.report([adjusted]);
    });
  }

  feed(lines: readonly string[], stream: Stream): void {
    const { streams = STREAMS, readsAtEnd, parsers, parseLines, errorformat } = this.command;
    if (!streams.includes(stream) || !(parsers ?? parseLines ?? errorformat)) return;
    for (const line of lines) this.held[stream].push(line);
    if (!readsAtEnd) this.readSoon(stream);
  }

  /** Throws what a reader has thrown. */
  async end(whole: Record<Stream, string>): Promise<void> {
    const { command } = this;
    for (const stream of STREAMS) this.readSoon(stream);
    await this.reading;
    for (const stream of STREAMS) {
      if (command.mapLines && whole[stream])
        whole[stream] = (await command.mapLines(whole[stream].split('\n'))).join('\n');
    }
    for (const finding of (await command.parseWhole?.(whole)) ?? []) this.accept(finding);
    this.collector.end();
    await this.errorformat?.settled();
  }

  private readSoon(stream: Stream): void {
    this.reading = this.reading.then(() => this.read(stream));
    this.reading.catch(() => undefined); // `end` throws it.
  }

  private async read(stream: Stream): Promise<void> {
    const { command, execution } = this;
    const printed = this.held[stream].splice(0);
    if (printed.length === 0 || execution.job.signal.aborted) return;
    const lines = command.mapLines ? await command.mapLines(printed.map(stripEscapes)) : printed;
    this.collector.feed(stream, lines);
    for (const finding of (await command.parseLines?.(lines.map(stripEscapes), stream)) ?? []) this.accept(finding);
  }
}
