import type { Node } from 'jsonc-parser';
import { nodeAt, type PresetFile, type PresetFiles, stringOf } from '../files';
import { type Kind, KINDS } from '../model';

/** Something that may be why CMake refused the files. */
export interface Fault {
  file: PresetFile;
  at: { offset: number } | undefined;
  detail: string;
  /** Matches what CMake says about such a fault, in any version. */
  reason: RegExp;
  preset?: string;
  /** For a fault that is costly to confirm, so that only those that fit CMake's reason are. */
  holds?: () => boolean;
}

/** A preset as it stands in its file. */
export interface Written {
  file: PresetFile;
  node: Node;
  kind: Kind;
  name: string;
}

export function writtenPresets(files: PresetFiles): Written[] {
  // The user's file comes last, so that a clash with the project's is shown in the one that is theirs to change.
  const ordered = files.all.toSorted((a, b) => Number(a === files.user) - Number(b === files.user));
  return KINDS.flatMap((kind) =>
    ordered.flatMap((file) =>
      (nodeAt(file.root, `${kind}Presets`)?.children ?? []).map((node) => ({
        file,
        node,
        kind,
        name: stringOf(nodeAt(node, 'name')) ?? '',
      })),
    ),
  );
}

export function faultIn(preset: Written, at: Node | undefined, reason: RegExp, detail: string): Fault {
  return { file: preset.file, at: at ?? preset.node, detail, reason, preset: preset.name };
}

/** Whether `goal` is `start`, or can be reached from it by steps of `next`. */
export function reaches<T>(start: T, goal: T, next: (from: T) => T[]): boolean {
  const seen = new Set([start]);
  for (const item of seen) for (const following of next(item)) seen.add(following);
  return seen.has(goal);
}
