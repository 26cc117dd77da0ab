import { accessSync, constants, statSync } from 'node:fs';
import path from 'node:path';

export type Environment = Readonly<Record<string, string>>;

function isExecutable(file: string): boolean {
  try {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The absolute directories of PATH. A relative one would let a project supply the program. */
export function searchPath(env: Environment): string[] {
  return (env.PATH ?? env.Path ?? '').split(path.delimiter).filter((directory) => path.isAbsolute(directory));
}

/** Where a program is: a name is looked up on the PATH of `env`, and a path is taken from `cwd`. */
export function findProgram(program: string, env: Environment, cwd: string): string | undefined {
  const endings = process.platform === 'win32' ? [...(env.PATHEXT ?? '.EXE').split(';'), ''] : [''];
  const directories = path.basename(program) === program ? searchPath(env) : [cwd];
  return directories
    .flatMap((directory) => endings.map((ending) => path.resolve(directory, program + ending)))
    .find(isExecutable);
}
