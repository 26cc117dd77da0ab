import path from 'node:path';
import type { Model, Target } from '../../cmake/file-api';
import { UserError } from '../../errors';
import { displayPath, isInside } from '../../paths';
import type { Project } from '../../project/project';
import { isExecutable, ownTargets, typeName } from '../targets';
import type { Segment, TreeNode } from '../tree';

type Source = Target['sources'][number];

const DETAIL = 'CMakePilotDetail';
const SELECTED = 'CMakePilotTreeSelected';

function highlightOf(target: Target): string {
  if (isExecutable(target)) return 'CMakePilotTreeExecutable';
  return target.type === 'UTILITY' ? 'CMakePilotTreeUtility' : 'CMakePilotTreeLibrary';
}

/** CMake lists its own files as sources too: objects of other targets, unity sources, precompiled headers. */
function isPseudoSource({ path: file }: Source, model: Model): boolean {
  return isInside(file, model.buildDir) && /[\\/]CMakeFiles[\\/]/.test(file.slice(model.buildDir.length));
}

function fileNode({ path: file, generated }: Source, target: Target, model: Model): TreeNode {
  const directory = path.dirname(file);
  const base = isInside(directory, target.sourceDir) ? target.sourceDir : model.sourceDir;
  const detail = generated ? 'generated' : directory === target.sourceDir ? '' : `${displayPath(directory, base)}/`;
  return { id: file, label: [path.basename(file), [detail && `  ${detail}`, DETAIL]], place: { file } };
}

function fileNodes(target: Target, model: Model): TreeNode[] {
  const sources = target.sources.filter((source) => !isPseudoSource(source, model));
  if (sources.length === 0) return [{ id: 'none', label: [['no files', DETAIL]] }];
  return sources.map((source) => fileNode(source, target, model));
}

function targetNode(target: Target, model: Model, isSelected: boolean): TreeNode {
  const { name } = target;
  const title: Segment = isSelected ? [`● ${name}`, SELECTED] : [name, highlightOf(target)];
  return {
    id: name,
    label: [title, [`  ${typeName(target)}`, DETAIL]],
    children: () => fileNodes(target, model),
    get place() {
      return target.definedAt;
    },
    actions: {
      build: (call) => call.invoke('CMakeBuild', { targets: [name] }),
      run: (call) => call.invoke('CMakeRun', { target: name }),
      select: (call) => call.invoke('CMakeTarget', { name }),
      definition(call) {
        if (!target.definedAt) throw new UserError(`CMake does not say where "${name}" is defined.`);
        return call.editor.jumpTo(target.definedAt);
      },
    },
  };
}

export function targetNodes({ model, selection }: Project): TreeNode[] {
  return model ? ownTargets(model).map((target) => targetNode(target, model, target.name === selection.target)) : [];
}
