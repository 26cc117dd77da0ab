import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { hasTestScript, type ListedTest, type Listings, parseTestListing, redirectingScripts } from '../../cmake/ctest';
import type { Model } from '../../cmake/file-api';
import { UserError } from '../../errors';
import type { Step } from '../../jobs/job';
import { captureOutput, describeExit } from '../../jobs/process';
import type { Setup } from '../../project/workspace';
import { toolStep } from '../configure';

/** Listing overwrites the last test log of the folder that it starts in. This one is where a `wrapper` can see it. */
const listingFolder = (model: Model): string => path.join(model.buildDir, '.cmake', 'cmake-pilot-listing');

export interface ListingSteps {
  all: Step;
  ofPreset?: Step;
  shown?: Step;
}

/** A filtered list has no numbers, so the whole one is always needed. */
export function listingSteps(setup: Setup, model: Model): ListingSteps {
  const preset = setup.presets?.test.find(({ name }) => name === setup.configuration.presets?.test);
  const folder = listingFolder(model);
  const common = ['--test-dir', folder, ...(model.config ? ['-C', model.config] : []), '--show-only=json-v1'];
  const ownArgs = setup.options.test.list_args;
  const byPreset = preset?.hasFilter ? ['--preset', preset.name, '--output-log', path.join(folder, 'log')] : [];
  const filtered = (args: readonly string[]): Step =>
    toolStep(setup, 'test', 'ctest', {
      args: [...byPreset, ...common, '--fixture-exclude-any', '.*', ...args],
      usesPreset: byPreset.length > 0,
      env: byPreset.length > 0 ? undefined : preset?.environment,
    });
  return {
    all: toolStep(setup, 'test', 'ctest', { args: common, env: preset?.environment }),
    ofPreset: byPreset.length > 0 ? filtered([]) : undefined,
    shown: ownArgs.length > 0 ? filtered(ownArgs) : undefined,
  };
}

async function list(step: Step, signal?: AbortSignal): Promise<ListedTest[]> {
  const result = await captureOutput(step, signal);
  if (!result.ok) throw new UserError(`Listing the tests ${describeExit(result)}: ${result.stderr.trim()}`);
  return parseTestListing(result.stdout).catch(() => {
    const said = (result.stderr + result.stdout).trim().slice(0, 200);
    throw new UserError(`CTest gave no list of tests. Check the options \`ctest\` and \`test.list_args\`. ${said}`);
  });
}

export async function runListings(steps: ListingSteps, model: Model, signal?: AbortSignal): Promise<Listings> {
  if (!hasTestScript(model)) return { all: [], ofPreset: [], shown: [] };
  const folder = listingFolder(model);
  await mkdir(folder, { recursive: true });
  const scripts = Object.entries(redirectingScripts(model.buildDir));
  await Promise.all(scripts.map(([name, text]) => writeFile(path.join(folder, name), text)));
  // One after another, because a script that discovers tests writes files.
  const all = await list(steps.all, signal);
  const ofPreset = steps.ofPreset ? await list(steps.ofPreset, signal) : all;
  return { all, ofPreset, shown: steps.shown ? await list(steps.shown, signal) : ofPreset };
}
