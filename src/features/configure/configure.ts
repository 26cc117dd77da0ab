import { existsSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { type Model, replyDirectory, writeQuery } from '../../cmake/file-api';
import { configureParsers } from '../../diagnostics';
import { UserError } from '../../errors';
import { locateProgram } from '../../jobs/process';
import { canonicalPath } from '../../paths';
import type { Environment } from '../../programs';
import type { Setup } from '../../project/workspace';
import type { Services } from '../feature';
import { locationsIn, runCheckedStep, stepFailure } from '../problems';
import { configureArguments } from './arguments';
import { toolStep } from './steps';
import { inBuildTree, type TreeJob } from './tree-job';

const remove = (file: string): Promise<void> => rm(file, { recursive: true, force: true });

async function prepareDirectory(directory: string, fresh: boolean): Promise<void> {
  const isNew = !existsSync(directory);
  // What `cmake --fresh` removes; that option needs CMake 3.24.
  for (const name of fresh ? ['CMakeCache.txt', 'CMakeFiles'] : []) await remove(path.join(directory, name));
  await writeQuery(directory);
  if (isNew) await writeFile(path.join(directory, '.gitignore'), '*\n');
}

/** Runs CMake and loads the new model. After a failure, the last good model stays and is marked stale. */
export async function configure(
  treeJob: TreeJob,
  { args = [], fresh = false }: { args?: readonly string[]; fresh?: boolean } = {},
): Promise<{ model: Model; warnings: number }> {
  const { services, job, project, tree } = treeJob;
  // Before anything is created or deleted.
  locateProgram(toolStep(treeJob, 'configure', 'cmake', { args: [] }));
  // CMake never rewrites a reply file that exists, so a damaged one has to go.
  await tree.refresh().catch(() => remove(replyDirectory(tree.directory)));
  await prepareDirectory(tree.directory, fresh);
  // As a variable it would draw a warning wherever it is unused, and would override the project's own choice.
  const env: Environment = treeJob.options.export_compile_commands ? { CMAKE_EXPORT_COMPILE_COMMANDS: 'ON' } : {};
  const step = toolStep(treeJob, 'configure', 'cmake', { args: configureArguments(treeJob, args), env });
  try {
    const reading = { parsers: configureParsers, clears: ['build'], ...locationsIn(project.root, tree) };
    const result = await runCheckedStep(services, job, step, reading);
    if (!result.ok) throw stepFailure(step, result, project.root);
    const model = await tree.refresh();
    if (!model) throw new UserError(`CMake wrote no File API reply in ${tree.directory}. It must be 3.21 or newer.`);
    return { model, warnings: result.warnings };
  } catch (error) {
    tree.markFailed();
    throw error;
  }
}

/** A build directory that was copied or moved along with its project still builds the old place. */
async function modelIfUsable({ project, tree }: Setup): Promise<Model | undefined> {
  const model = await tree.currentModel();
  return model && canonicalPath(model.sourceDir) === project.root ? model : undefined;
}

/** The model, after configuring if that is needed. For use inside a job. */
export async function ensureConfigured(treeJob: TreeJob): Promise<Model> {
  return (await modelIfUsable(treeJob)) ?? (await configure(treeJob)).model;
}

/** The model, after a configure job if that is needed. It does not wait for a running build otherwise. */
export async function configuredModel(services: Services, setup: Setup): Promise<Model> {
  return (await modelIfUsable(setup)) ?? inBuildTree(services, setup, { title: 'configure' }, ensureConfigured);
}
