import { type KeyPress, type Spot, type Subject, TreeView } from '../../editor/tree-view';
import { unknownName } from '../../near-names';
import type { Project } from '../../project/project';
import type { Setup } from '../../project/workspace';
import type { Call } from '../command';
import { service, type Services } from '../feature';
import { actionsOf, perform } from './actions';
import { Canvas, type Picture } from './canvas';
import { Tree } from './tree';
import type { ActionCall, ActionName, View } from './view';

/** One view of one project. */
interface Page {
  view: View;
  project: Project;
  tree: Tree;
  /** What the view has to be asked for again. */
  outdated: { header: boolean; nodes: boolean };
  loads: number;
}

const subjectOf = ({ project, view }: Page): Subject => ({
  root: project.root,
  view: view.name,
  actions: actionsOf(view),
});

function treeOf(page: Page): Tree {
  const { view, project, tree, outdated } = page;
  if (outdated.header) tree.setHeader(view.header(project, { loading: page.loads > 0 }));
  if (outdated.nodes) tree.setNodes(view.nodes(project));
  page.outdated = { header: false, nodes: false };
  return tree;
}

/** The one sidebar. It shows one of the registered views, for the current project. */
class Sidebar {
  private readonly views: View[] = [];
  private readonly pages: Page[] = [];
  private shown?: Page;
  private readonly window: TreeView;
  private readonly canvas: Canvas;

  constructor(private readonly services: Services) {
    const { editor, workspace } = services;
    this.window = new TreeView(editor.bridge);
    this.canvas = new Canvas(this.window, () => this.picture());
    this.window.onKey((press) => this.onKey(press));
    this.window.onRedraw(async (spot) => {
      if (this.shown) this.canvas.repaint();
      else await this.revive(spot, workspace.current);
    });
    workspace.on('model', (project) => this.refresh(project));
    workspace.on('selection', (project) => this.refresh(project));
    workspace.on('current', (project) => this.shown && this.turnTo(this.pageFor(this.shown.view, project)));
  }

  get viewNames(): string[] {
    return this.views.map(({ name }) => name);
  }

  /** The first view is the one that the sidebar starts with. */
  register(view: View): void {
    this.views.push(view);
  }

  /** Has a view, or all, asked for the project's nodes again. Model and selection changes do so by themselves. */
  refresh(project: Project, view?: View): void {
    for (const page of this.pages) {
      if (page.project === project && (view ?? page.view) === page.view) page.outdated = { header: true, nodes: true };
    }
    if (this.shown?.outdated.nodes) this.canvas.repaint();
  }

  viewNamed(name = this.shown?.view.name ?? this.views[0]?.name ?? ''): View {
    const view = this.views.find((candidate) => candidate.name === name);
    if (!view) throw unknownName('view', name, this.viewNames, `The views are: ${this.viewNames.join(', ')}.`);
    return view;
  }

  /** Opens at once, loads the view, and resolves when its rows are in the buffer. False when `toggle` closed it. */
  async show(call: Call, setup: Setup, view: View, toggle = false): Promise<boolean> {
    const page = this.pageFor(view, setup.project);
    // Before the window is entered, which would make the project that it still shows the current one again.
    this.shown = page;
    if (!(await this.window.show(subjectOf(page), toggle))) return false;
    await this.whileLoading(page, () => view.load(call, setup));
    return true;
  }

  private async whileLoading(page: Page, load: () => Promise<unknown>): Promise<void> {
    const count = (change: number): void => {
      page.loads += change;
      page.outdated.header = true;
      this.canvas.repaint();
    };
    count(1);
    try {
      await load();
    } finally {
      count(-1);
      await this.canvas.settled();
    }
  }

  private pageFor(view: View, project: Project): Page {
    const known = this.pages.find((page) => page.view === view && page.project === project);
    const page = known ?? { view, project, tree: new Tree(), outdated: { header: true, nodes: true }, loads: 0 };
    if (!known) this.pages.push(page);
    return page;
  }

  private turnTo(page: Page): void {
    this.shown = page;
    this.canvas.repaint();
  }

  private picture(): Picture | undefined {
    return this.shown && { subject: subjectOf(this.shown), rows: treeOf(this.shown).rows() };
  }

  /** Takes over a sidebar that an earlier host has left behind, from the model on disk. */
  private async revive({ view, id, context }: Spot, project?: Project): Promise<Page> {
    const setup = await this.services.workspace.setupFor(context, project);
    await setup.tree.refresh().catch(() => undefined); // The view then offers to configure, which mends a damaged reply.
    const page = this.pageFor(this.viewNamed(view), setup.project);
    const entry = id === undefined ? undefined : treeOf(page).find(id);
    if (entry) page.tree.reveal(entry);
    // A command may have shown something else meanwhile.
    this.turnTo(this.shown ?? page);
    return page;
  }

  private async onKey(press: KeyPress): Promise<void> {
    const { action, id, context } = press;
    const known = this.pages.find(({ project, view }) => project.root === context.root && view.name === press.view);
    const page = known ?? (await this.revive(press));
    const tree = treeOf(page);
    const entry = id === undefined ? undefined : tree.find(id);
    const invoke: ActionCall['invoke'] = (command, params = {}) => this.window.invoke(command, params);
    const call = { ...this.services, context, project: page.project, invoke };
    const focus = (row: { id: string }): void => this.canvas.repaint(row.id);
    const performed = perform(action as ActionName, { call, view: page.view, tree, entry, focus });
    this.canvas.repaint();
    await performed;
  }
}

export const sidebar = service((services) => new Sidebar(services));
