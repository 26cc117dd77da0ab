import type { Place } from '../../diagnostics/problem';
import type { Options } from '../../project/options';
import type { Project } from '../../project/project';
import type { Setup } from '../../project/workspace';
import type { Call } from '../command';

/** A piece of a label, with or without a highlight group. Any text is safe. */
export type Segment = string | readonly [text: string, highlight: string];

/** An action is named, described and given its keys in the `tree.keys` options. */
export type ActionName = keyof Options['tree']['keys'];

export interface ActionCall extends Call {
  project: Project;
  /** Starts a command as if the user had given it. */
  invoke(command: string, params?: object): Promise<void>;
}

export type Actions = Partial<Record<ActionName, (call: ActionCall) => unknown>>;

export interface TreeNode {
  /** Unique among its siblings, and the same after a reload: folds and the cursor are kept by it. */
  id: string;
  label: readonly Segment[];
  /** Makes the node foldable. Called when it is first unfolded, and at most once until the view is refreshed. */
  children?: () => readonly TreeNode[];
  /** Unfolded until the user folds it. */
  expanded?: boolean;
  /** What the keys for opening show. */
  place?: Place;
  /** Those that the view `offers` also serve the node's descendants. Others replace what the widget would do. */
  actions?: Actions;
}

/** One thing that the sidebar can show. A feature registers it with `sidebar(services).register`. */
export interface View {
  /** The argument of `:CMakeTree`. */
  name: string;
  /** The actions that it adds to the widget's own, each with what to say on a row that does not have it. */
  offers: Partial<Record<ActionName, string>>;
  /** For rows that do not have the action themselves. */
  actions?: Actions;
  /** Gets what the view needs, such as a configured project. Only the user's command or key leads here. */
  load(call: Call, setup: Setup): Promise<unknown>;
  /** Rows above the tree, without indent. */
  header(project: Project, state: ViewState): readonly TreeNode[];
  /** Asked again after a change of the model or the selection, and after `sidebar(services).refresh`. */
  nodes(project: Project): readonly TreeNode[];
}

export interface ViewState {
  /** `load` is at work. */
  loading: boolean;
}
