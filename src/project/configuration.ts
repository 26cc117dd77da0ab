import path from 'node:path';
import { canonicalPath } from '../paths';
import type { Environment } from '../programs';
import type { Options } from './options';
import { expand } from './variables';

/** The one active way of building a project. Build, run, test, install and the tree all follow it. */
export interface Configuration {
  buildDir: string;
  /** The configuration to use in a multi-configuration tree. The model's `config` is the one in effect. */
  buildType?: string;
  /** What jobs and programs get on top of the editor's environment. */
  env: Environment;
  /** The names of the presets in use. */
  presets?: { configure: string; build?: string; test?: string; package?: string };
  kit?: { name: string; queryDriver?: string };
  /** The cache variables that the preset, or the kit and build type, set at each configure. */
  variables: Readonly<Record<string, string>>;
}

export function resolveConfiguration(root: string, options: Options, env: Environment): Configuration {
  const buildType = options.build_type;
  const directory = expand(options.build_dir, { workspaceFolder: root, buildType }, env, 'build_dir');
  return { buildDir: canonicalPath(path.resolve(root, directory)), buildType, env: options.env, variables: {} };
}
