import { buildFeature } from '../features/build';
import { clangdFeature } from '../features/clangd';
import type { Command } from '../features/command';
import { configureFeature } from '../features/configure';
import { discoveryFeature } from '../features/discovery';
import type { Feature, Services } from '../features/feature';
import { infoFeature } from '../features/info';
import { jobsFeature } from '../features/jobs';
import { outputFeature } from '../features/output';
import { fileErrorsFeature } from '../features/problems';
import { statusFeature } from '../features/status';
import { targetsFeature } from '../features/targets';
import type * as Table from './features';

/** What a build needs until its process runs. */
const FIRST: readonly Feature[] = [
  configureFeature,
  buildFeature,
  targetsFeature,
  discoveryFeature,
  clangdFeature,
  outputFeature,
  jobsFeature,
  infoFeature,
  statusFeature,
  fileErrorsFeature,
];

/** Time for the editor to be told of a process. */
const REPORT_MS = 10;

/** Lets the first process start before the other features load, unless a command or a message needs them sooner. */
export class StartedFeatures {
  private readonly started = new Set<Feature>();

  constructor(private readonly services: Services) {
    services.editor.bridge.on('unhandled', () => this.startAll());
    this.start(FIRST);
    services.jobs.once('started', (job) => job.once('step', () => setTimeout(() => this.startAll(), REPORT_MS)));
  }

  commandNamed(name: string): Command | undefined {
    const find = (): Command | undefined =>
      [...this.started].flatMap(({ commands = [] }) => commands).find((command) => command.name === name);
    if (!find()) this.startAll();
    return find();
  }

  startAll(): void {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- with import(), later messages would overtake this one
    this.start((require('./features') as typeof Table).features);
  }

  private start(features: readonly Feature[]): void {
    for (const feature of features.filter((candidate) => !this.started.has(candidate))) {
      this.started.add(feature);
      feature.start?.(this.services);
    }
  }
}
