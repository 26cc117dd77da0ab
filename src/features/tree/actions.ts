import type { Opener } from '../../editor/editor';
import type { Entry, Tree } from './tree';
import type { ActionCall, ActionName, View } from './view';

/** What an action of the widget works on. */
export interface Pressed {
  call: ActionCall;
  view: View;
  tree: Tree;
  entry?: Entry;
  focus(entry: Entry): void;
}

async function openPlace({ call, entry }: Pressed, opener: Opener): Promise<void> {
  if (entry?.node.place) await call.editor.jumpTo(entry.node.place, opener);
}

function toggle({ tree, entry }: Pressed): void {
  if (entry) tree.setUnfolded(entry, !tree.isUnfolded(entry));
}

/** The actions that every view has. */
const WIDGET_ACTIONS: Partial<Record<ActionName, (pressed: Pressed) => unknown>> = {
  open: (pressed) => (pressed.entry?.node.children ? toggle(pressed) : openPlace(pressed, 'edit')),
  split: (pressed) => openPlace(pressed, 'split'),
  vsplit: (pressed) => openPlace(pressed, 'vsplit'),
  tab: (pressed) => openPlace(pressed, 'tab'),
  click: toggle,
  expand: ({ tree, entry }) => entry && tree.setUnfolded(entry, true),
  collapse(pressed) {
    const { tree, entry } = pressed;
    if (entry && tree.isUnfolded(entry)) tree.setUnfolded(entry, false);
    else if (entry?.parent) pressed.focus(entry.parent);
  },
  expand_all: ({ tree }) => tree.setAllUnfolded(true),
  collapse_all: ({ tree }) => tree.setAllUnfolded(false),
  refresh: ({ call, view }) => call.invoke('CMakeTree', { view: view.name }),
};

export function actionsOf(view: View): string[] {
  return [...Object.keys(WIDGET_ACTIONS), ...Object.keys(view.offers)];
}

/** The nearest one wins: the row's own action, an ancestor's, the view's, the widget's. */
export function perform(name: ActionName, pressed: Pressed): unknown {
  const { call, view, entry } = pressed;
  const hint = view.offers[name];
  let owner = entry;
  while (hint !== undefined && owner && !owner.node.actions?.[name]) owner = owner.parent;
  const action = owner?.node.actions?.[name] ?? view.actions?.[name];
  if (action) return action(call);
  if (hint !== undefined) call.editor.notify('info', hint);
  return WIDGET_ACTIONS[name]?.(pressed);
}
