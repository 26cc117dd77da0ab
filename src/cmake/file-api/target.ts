import { existsSync } from 'node:fs';
import path from 'node:path';
import * as z from 'zod';
import { Backtraces } from './backtraces';
import type { CompileGroup, Dependency, DirectLink, LinkFragment, Source, Target } from './model';
import { readReplyFile } from './reply-file';
import { type TargetJson, targetSchema } from './target-schema';
import { absolute, type Roots } from './tree-paths';

const RELATIONS = [
  ['link', 'linkLibraries'],
  ['interfaceLink', 'interfaceLinkLibraries'],
  ['compile', 'compileDependencies'],
  ['interfaceCompile', 'interfaceCompileDependencies'],
  ['object', 'objectDependencies'],
  ['order', 'orderDependencies'],
] as const;

const compiledSchema = once(() => z.compile(targetSchema));

/** Reads and validates the whole file now, and works out each larger detail when it is first asked for. */
export function readTarget(file: string, roots: Roots): Target {
  const json = readReplyFile(file, compiledSchema());
  const buildDir = absolute(roots.buildDir, json.paths.build);
  const workingDirectory = json.debugger?.workingDirectory;
  const details: Partial<Target> = {};
  const traces = once(() => new Backtraces(json.backtraceGraph, roots));
  const compileGroups = () => (details.compileGroups ??= compileGroupsOf(json, traces(), roots));
  return {
    id: json.id,
    name: json.name,
    type: json.type,
    sourceDir: absolute(roots.sourceDir, json.paths.source),
    buildDir,
    folder: json.folder?.name,
    generatorProvided: json.isGeneratorProvided ?? false,
    imported: json.imported ?? false,
    artifacts: (json.artifacts ?? []).map((artifact) => absolute(roots.buildDir, artifact.path)),
    launchers: (json.launchers ?? []).map((launcher) => ({
      type: launcher.type,
      command: launcherPath(launcher.command, roots),
      arguments: launcher.arguments ?? [],
    })),
    debuggerWorkingDirectory: workingDirectory ? absolute(buildDir, workingDirectory) : undefined,
    get definedAt() {
      return (details.definedAt ??= traces().userCall(json.backtrace));
    },
    get sources() {
      return (details.sources ??= withoutRules(sourcesOf(json.sources, json, compileGroups(), roots)));
    },
    get interfaceSources() {
      return (details.interfaceSources ??= sourcesOf(json.interfaceSources, json, [], roots));
    },
    get dependencies() {
      return (details.dependencies ??= dependenciesOf(json, traces()));
    },
    get compileGroups() {
      return compileGroups();
    },
    get linkFragments() {
      return (details.linkFragments ??= linkFragmentsOf(json, traces()));
    },
    get directLinks() {
      // The version field came with the direct links, and tells "none" from "not known".
      return (details.directLinks ??= json.codemodelVersion && directLinksOf(json, traces()));
    },
    get cmakeFiles() {
      return (details.cmakeFiles ??= traces().files());
    },
  };
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

/** CMake writes a script in the top source directory and a program on PATH alike, as a bare name. */
function launcherPath(command: string, roots: Roots): string {
  const inSourceTree = absolute(roots.sourceDir, command);
  return command.includes('/') || existsSync(inSourceTree) ? inSourceTree : command;
}

function sourcesOf(sources: TargetJson['sources'], json: TargetJson, groups: CompileGroup[], roots: Roots): Source[] {
  return (sources ?? []).map((source) => ({
    path: absolute(roots.sourceDir, source.path),
    generated: source.isGenerated ?? false,
    group: itemAt(json.sourceGroups, source.sourceGroupIndex)?.name,
    fileSet: itemAt(json.fileSets, source.fileSetIndex ?? source.fileSetIndexes?.[0])?.name,
    compileGroup: itemAt(groups, source.compileGroupIndex),
  }));
}

function itemAt<Item>(items: Item[] | undefined, index: number | undefined): Item | undefined {
  return index === undefined ? undefined : items?.[index];
}

/** CMake lists custom commands as `.rule` sources, and a custom target as `CMakeFiles/NAME`. Neither is a file. */
function withoutRules(sources: Source[]): Source[] {
  const isRule = (source: Source) => source.generated && source.path.endsWith('.rule');
  if (!sources.some(isRule)) return sources;
  const isStamp = ({ generated, path: file, compileGroup }: Source) =>
    generated && !compileGroup && path.basename(path.dirname(file)) === 'CMakeFiles';
  return sources.filter((source) => !isRule(source) && !isStamp(source));
}

function compileGroupsOf(json: TargetJson, traces: Backtraces, { sourceDir }: Roots): CompileGroup[] {
  const toSearchPath = (item: { path: string; isSystem?: boolean; backtrace?: number }) => ({
    path: absolute(sourceDir, item.path),
    isSystem: item.isSystem ?? false,
    addedAt: traces.origin(item.backtrace),
  });
  return (json.compileGroups ?? []).map((group) => ({
    language: group.language,
    standard: group.languageStandard?.standard,
    sysroot: group.sysroot && absolute(sourceDir, group.sysroot.path),
    includes: (group.includes ?? []).map(toSearchPath),
    frameworks: (group.frameworks ?? []).map(toSearchPath),
    defines: (group.defines ?? []).map(({ define, backtrace }) => ({ define, addedAt: traces.origin(backtrace) })),
    flags: (group.compileCommandFragments ?? []).map(({ fragment, backtrace }) => ({
      fragment,
      addedAt: traces.origin(backtrace),
    })),
    precompileHeaders: (group.precompileHeaders ?? []).map(({ header, backtrace }) => ({
      header: /^[<"]/.test(header) ? header : absolute(sourceDir, header),
      addedAt: traces.origin(backtrace),
    })),
  }));
}

function dependenciesOf(json: TargetJson, traces: Backtraces): Dependency[] {
  return (json.dependencies ?? []).map(({ id, backtrace }) => ({ id, addedAt: traces.origin(backtrace) }));
}

function linkFragmentsOf(json: TargetJson, traces: Backtraces): LinkFragment[] {
  const fragments = (json.link ?? json.archive)?.commandFragments ?? [];
  return fragments.map(({ fragment, role, backtrace }) => ({ fragment, role, addedAt: traces.origin(backtrace) }));
}

function directLinksOf(json: TargetJson, traces: Backtraces): DirectLink[] {
  const links: DirectLink[] = [];
  for (const [kind, field] of RELATIONS) {
    for (const { id, fragment, backtrace } of json[field] ?? []) {
      links.push({ kind, id, fragment, addedAt: traces.origin(backtrace) });
    }
  }
  return links;
}
