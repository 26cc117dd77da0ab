import type { Target } from '../file-api';

/** Something that the build tool does other than compiling: a custom command, a link or a utility. Paths are absolute. */
export interface BuildStep {
  inputs: string[];
  /** What a custom command generates. */
  outputs: string[];
  /** Absent for a custom command under Ninja, where it belongs to whatever uses its outputs. */
  target?: Target;
  /** The step reports further inputs when it runs. */
  record?: {
    depfile: string;
    /** Where the depfile's relative paths start. */
    base: string;
    /** The name under which Ninja keeps the depfile's content. */
    goal?: string;
  };
}

export const isObjectFile = (file: string): boolean => /\.(o|obj|gch|pch)$/.test(file);
