import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { findNodeAtLocation, type JSONPath, type Node, parseTree } from 'jsonc-parser';
import { canonicalPath } from '../../paths';
import { type Environment, variableOf } from '../../programs';
import { macrosIn, placeMacros, replaceMacros } from './macros';

export interface PresetFile {
  path: string;
  /** As `${fileDir}` gives it: CMake keeps the `..` of an include. */
  directory: string;
  bytes: Buffer;
  text: string;
  /** As much as could be parsed. */
  root: Node | undefined;
  version: number;
  /** `file` is missing where nothing could be read. */
  includes: { node: Node; path: string; file: PresetFile | undefined }[];
}

/** Changes whenever the file does. Empty when there is no such file. */
export function stampOf(file: string): string {
  try {
    const stat = statSync(file, { bigint: true, throwIfNoEntry: false });
    return stat ? [stat.ino, stat.size, stat.mtimeNs, stat.ctimeNs].join(' ') : '';
  } catch {
    return '';
  }
}

export function nodeAt(node: Node | undefined, ...location: JSONPath): Node | undefined {
  return node && findNodeAtLocation(node, location);
}

/** The node and everything below it, in the order of the text. */
export function nodesIn(node: Node | undefined): Node[] {
  return node ? [node, ...(node.children ?? []).flatMap(nodesIn)] : [];
}

export function stringOf(node: Node | undefined): string | undefined {
  return typeof node?.value === 'string' ? node.value : undefined;
}

function bytesOf(file: string): Buffer | undefined {
  try {
    return statSync(file).isFile() ? readFileSync(file) : undefined;
  } catch {
    return undefined;
  }
}

/** The presets files of a project with all that they include, read without judging them. */
export class PresetFiles {
  /** The stamp of every path that was tried, taken before reading it. */
  readonly stamps = new Map<string, string>();
  /** CMakePresets.json, which the user's file includes without saying so. */
  readonly project: PresetFile | undefined;
  readonly user: PresetFile | undefined;
  private readonly byRealPath = new Map<string, PresetFile>();

  static rootsIn(sourceDir: string): [project: string, user: string] {
    return [path.join(sourceDir, 'CMakePresets.json'), path.join(sourceDir, 'CMakeUserPresets.json')];
  }

  constructor(
    readonly sourceDir: string,
    readonly env: Environment,
  ) {
    const [project, user] = PresetFiles.rootsIn(sourceDir);
    this.user = this.load(user);
    this.project = this.load(project);
  }

  get all(): PresetFile[] {
    return [...this.byRealPath.values()];
  }

  /** The environment variables that the files refer to. */
  variableNames(): Set<string> {
    const macros = this.all.flatMap(({ root }) => nodesIn(root)).flatMap((node) => macrosIn(stringOf(node) ?? ''));
    return new Set(macros.filter(({ namespace }) => namespace.endsWith('env')).map(({ name }) => name));
  }

  private load(spelled: string): PresetFile | undefined {
    if (!this.stamps.has(spelled)) this.stamps.set(spelled, stampOf(spelled));
    const realPath = canonicalPath(spelled);
    const known = this.byRealPath.get(realPath);
    if (known) return known;
    const bytes = bytesOf(spelled);
    if (!bytes) return undefined;

    const text = new TextDecoder().decode(bytes);
    const root = parseTree(text);
    const file: PresetFile = {
      path: canonicalPath(path.normalize(spelled)) === realPath ? path.normalize(spelled) : realPath,
      directory: path.dirname(spelled),
      bytes,
      text,
      root,
      version: Number(nodeAt(root, 'version')?.value),
      includes: [],
    };
    this.byRealPath.set(realPath, file);
    for (const node of nodeAt(root, 'include')?.children ?? []) {
      const included = this.includedPath(stringOf(node) ?? '', file);
      file.includes.push({ node, path: path.normalize(included), file: this.load(included) });
    }
    return file;
  }

  private includedPath(written: string, from: PresetFile): string {
    const macros = placeMacros(this.sourceDir, from.directory);
    const expanded =
      from.version < 7
        ? written
        : replaceMacros(written, ({ namespace, name }) =>
            namespace === 'penv' ? variableOf(this.env, name) : namespace === '' ? macros.get(name) : undefined,
          );
    return path.isAbsolute(expanded) ? expanded : `${from.directory}/${expanded}`;
  }
}
