import path from 'node:path';
import type { Project } from '../../project/project';
import { ALL, ownTargets } from '../targets';
import type { Actions, Segment, TreeNode, ViewState } from '../tree';

const DETAIL = 'CMakePilotDetail';

const blank = (id: string): TreeNode => ({ id, label: [] });
const command = (name: string, params?: object): Actions => ({ open: (call) => call.invoke(name, params) });

/** What is the matter and what to do. Opening either row does it. */
function notice(matter: Segment, advice: string, actions?: Actions): TreeNode[] {
  return [
    { id: 'notice', label: [matter], actions },
    { id: 'advice', label: [[advice, DETAIL]], actions },
  ];
}

function noticeRows({ tree, model, root }: Project, { loading }: ViewState): TreeNode[] {
  const configure = command('CMakeConfigure');
  if (loading && !model) return [{ id: 'notice', label: [['Configuring…', DETAIL]] }];
  if (!tree) return notice('Not loaded yet', 'Run :CMakeTree outline', command('CMakeTree', { view: 'outline' }));
  if (tree.stale) {
    const matter: Segment = model
      ? ['stale: the last configure failed', 'CMakePilotWarning']
      : ['The configure failed', 'CMakePilotError'];
    return notice(matter, 'Mend it, then :CMakeConfigure', configure);
  }
  if (!model) return notice('Not configured', 'Run :CMakeConfigure', configure);
  if (ownTargets(model).length > 0) return [];
  const edit: Actions = { open: (call) => call.editor.jumpTo({ file: path.join(root, 'CMakeLists.txt') }) };
  return notice('No targets', 'Add one in CMakeLists.txt', edit);
}

export function headerRows(project: Project, state: ViewState): TreeNode[] {
  const { model, root, selection } = project;
  const title: TreeNode = {
    id: 'project',
    label: [
      [model?.name ?? path.basename(root), 'CMakePilotTitle'],
      [model?.config ? `  ${model.config}` : '', DETAIL],
    ],
    place: { file: path.join(root, 'CMakeLists.txt') },
    actions: {
      build: (call) => call.invoke('CMakeBuild', { targets: [ALL] }),
      select: (call) => call.invoke('CMakeTarget', { name: ALL }),
    },
  };
  const target: TreeNode = {
    id: 'target',
    label: [['Target: ', DETAIL], selection.target ?? ALL],
    actions: {
      ...command('CMakeTarget'),
      build: (call) => call.invoke('CMakeBuild'),
      run: (call) => call.invoke('CMakeRun'),
    },
  };
  const notices = noticeRows(project, state);
  return [title, ...(model ? [target] : []), blank('gap'), ...notices, ...(notices.length > 0 ? [blank('end')] : [])];
}
