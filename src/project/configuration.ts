import path from 'node:path';
import { canonicalPath } from '../paths';
import type { Environment } from '../programs';
import type { Options } from './options';
import { expand } from './variables';

/** The one active way of building a project. Build, run, test and the tree all follow it. */
export interface Configuration {
  buildDir: string;
  buildType: string;
  /** What jobs and programs get on top of the editor's environment. */
  env: Environment;
}

export function resolveConfiguration(root: string, options: Options, env: Environment): Configuration {
  const buildType = options.build_type;
  const directory = expand(options.build_dir, { workspaceFolder: root, buildType }, env, 'build_dir');
  return { buildDir: canonicalPath(path.resolve(root, directory)), buildType, env: options.env };
}
