import { UserError } from '../../errors';
import { findProgram } from '../../programs';
import type { Setup } from '../../project/workspace';

function defaultGenerator({ options, env, project }: Setup): string | undefined {
  if (options.generator ?? env.CMAKE_GENERATOR) return options.generator;
  return ['ninja', 'ninja-build'].some((name) => findProgram(name, env, project.root)) ? 'Ninja' : undefined;
}

/** Refuses arguments that would send CMake to a tree other than the one that is read afterwards. */
export function checkUserArguments(args: readonly string[]): void {
  const directory = args.find((arg) => /^-[BS]/.test(arg));
  if (!directory) return;
  const fix = directory.startsWith('-B') ? 'Set the `build_dir` option instead.' : 'Use :CMake {dir} instead.';
  throw new UserError(`${directory.slice(0, 2)} cannot be passed to CMake here. ${fix}`);
}

/** Defaults are given to a new tree only: an existing one keeps its generator, build type and cache. */
export function configureArguments(setup: Setup, extra: readonly string[]): string[] {
  const { options, project, tree, configuration } = setup;
  const userArgs = [...options.configure_args, ...extra];
  const args = ['-S', project.root, '-B', tree.directory];
  if (!tree.hasCache) {
    const generator = userArgs.some((arg) => arg.startsWith('-G')) ? undefined : defaultGenerator(setup);
    if (generator) args.push('-G', generator);
    args.push(`-DCMAKE_BUILD_TYPE=${configuration.buildType ?? ''}`);
  }
  return [...args, ...userArgs];
}
