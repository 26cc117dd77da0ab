import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { readTestSummary, selectionByPosition, type Test } from '../../cmake/ctest';
import type { Model } from '../../cmake/file-api';
import { stripEscapes, testParsers } from '../../diagnostics';
import { UserError } from '../../errors';
import type { Step } from '../../jobs/job';
import { plural } from '../../wording';
import { toolStep, type TreeJob } from '../configure';
import { locationsIn, runCheckedStep, stepFailure } from '../problems';

function ctestStep(treeJob: TreeJob, model: Model, args: readonly string[]): Step {
  const config = model.config ? ['-C', model.config] : [];
  const preset = treeJob.configuration.presets?.test;
  const where = [...(preset === undefined ? [] : ['--preset', preset]), '--test-dir', treeJob.tree.directory];
  return toolStep(treeJob, 'test', 'ctest', { args: [...where, ...config, ...args], usesPreset: preset !== undefined });
}

/** Runs the tests, or only the `selected` ones, and gives how many there were. Throws when one fails. */
export async function runTests(
  treeJob: TreeJob,
  model: Model,
  { all, selected, args }: { all: Test[]; selected?: Test[]; args: readonly string[] },
): Promise<number> {
  const { services, job, project, tree } = treeJob;
  const selectionFile = path.join(tree.directory, 'CMakeFiles', 'cmake-pilot-tests.txt');
  if (selected) await writeFile(selectionFile, selectionByPosition(selected));
  const selection = selected ? ['-I', selectionFile] : [];
  const step = ctestStep(treeJob, model, ['--output-on-failure', '--no-tests=error', ...selection, ...args]);

  let summary: ReturnType<typeof readTestSummary>;
  job.on('output', (lines) => {
    for (const line of lines)
      if (line.includes(' tests passed')) summary = readTestSummary(stripEscapes(line)) ?? summary;
  });
  const searchDirs = (): string[] => [...new Set(all.map((test) => test.workingDirectory))];
  const reading = { parsers: testParsers, clears: [], ...locationsIn(project.root, tree), searchDirs };
  const result = await runCheckedStep(services, job, step, reading);
  if (result.ok) return summary?.total ?? 0;
  if (summary?.failed) throw new UserError(`${summary.failed} of ${plural(summary.total, 'test')} failed`);
  throw stepFailure(step, result, project.root);
}
