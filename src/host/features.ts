import { buildFeature } from '../features/build';
import { cacheFeature } from '../features/cache';
import { clangdFeature } from '../features/clangd';
import type { Command } from '../features/command';
import { compileFeature } from '../features/compile';
import { configureFeature } from '../features/configure';
import { discoveryFeature } from '../features/discovery';
import { debugFeature } from '../features/debug';
import type { Feature } from '../features/feature';
import { filesFeature } from '../features/files';
import { graphFeature } from '../features/graph';
import { impactFeature } from '../features/impact';
import { infoFeature } from '../features/info';
import { installFeature } from '../features/install';
import { jobsFeature } from '../features/jobs';
import { launchFeature } from '../features/launch';
import { lintFeature } from '../features/lint';
import { outlineFeature } from '../features/outline';
import { outputFeature } from '../features/output';
import { fileErrorsFeature } from '../features/problems';
import { profileFeature } from '../features/profile';
import { runFeature } from '../features/run';
import { selectFeature } from '../features/select';
import { statusFeature } from '../features/status';
import { targetsFeature } from '../features/targets';
import { tasksFeature } from '../features/tasks';
import { testExplorerFeature } from '../features/test-explorer';
import { testResultsFeature } from '../features/test-results';
import { terminalFeature } from '../features/terminal';
import { testsFeature } from '../features/tests';
import { treeFeature } from '../features/tree';
import { watchFeature } from '../features/watch';

/** In the order of the manual. */
export const features: readonly Feature[] = [
  outlineFeature,
  configureFeature,
  buildFeature,
  compileFeature,
  targetsFeature,
  selectFeature,
  runFeature,
  debugFeature,
  launchFeature,
  discoveryFeature,
  testResultsFeature,
  testsFeature,
  testExplorerFeature,
  watchFeature,
  installFeature,
  cacheFeature,
  clangdFeature,
  treeFeature,
  impactFeature,
  filesFeature,
  profileFeature,
  graphFeature,
  tasksFeature,
  lintFeature,
  outputFeature,
  terminalFeature,
  jobsFeature,
  infoFeature,
  statusFeature,
  fileErrorsFeature,
];

/** The command table. */
export const commands: readonly Command[] = features.flatMap((feature) => feature.commands ?? []);
