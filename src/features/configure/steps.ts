import type { Step } from '../../jobs/job';
import type { Environment } from '../../programs';
import type { Setup } from '../../project/workspace';

/** A container's `exec` passes on neither directory nor environment. Both reach the shell as arguments. */
const ENTER = 'cd "$0" && exec env "$@"';

export interface Invocation {
  program: string;
  args: readonly string[];
  /** By default the project's root. */
  cwd?: string;
  /** Added to the active configuration's environment. */
  env?: Environment;
  /** The program is given a preset, and applies that preset's environment itself. */
  usesPreset?: boolean;
}

/** The command that runs a program of the project, through the `wrapper` if there is one, and what it adds to the environment. */
export function wrapped({ options, configuration, project }: Setup, invocation: Invocation) {
  const { program, args, cwd = project.root } = invocation;
  const env = { ...(invocation.usesPreset ? options.env : configuration.env), ...invocation.env };
  const [wrapper, ...wrapperArgs] = options.wrapper;
  if (wrapper === undefined) return { program, args, cwd, env };
  const assignments = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  return {
    program: wrapper,
    args: [...wrapperArgs, 'sh', '-c', ENTER, cwd, ...assignments, program, ...args],
    cwd: project.root,
    env: {},
  };
}

/** A step that runs any program in the active configuration's environment. */
export function programStep(setup: Setup, name: string, invocation: Invocation, ifMissing?: string): Step {
  const command = wrapped(setup, invocation);
  return {
    ...command,
    name,
    env: { ...setup.editorEnv, ...command.env },
    ifMissing: setup.options.wrapper.length > 0 ? 'Check the `wrapper` option.' : ifMissing,
  };
}

/** A step that runs one of CMake's programs. */
export function toolStep(
  setup: Setup,
  name: string,
  tool: 'cmake' | 'ctest' | 'cpack',
  invocation: Omit<Invocation, 'program'>,
): Step {
  const program = setup.options[tool] ?? setup.tree.model?.cmake.paths[tool] ?? tool;
  const ifMissing = `Install CMake 3.21 or newer, or set the \`${tool}\` option to its path.`;
  return programStep(setup, name, { ...invocation, program }, ifMissing);
}
