import type { Model } from '../cmake/file-api';
import { isInside } from '../paths';
import { BuildTree } from './build-tree';
import type { Configuration } from './configuration';
import type { Selection } from './selection';

export interface ProjectListener {
  modelChanged(project: Project): void;
  selectionChanged(project: Project): void;
}

export class Project {
  selection: Readonly<Selection> = {};
  /** Both are set by the user's first command in the project. Until then, nothing of it is run or watched. */
  configuration?: Configuration;
  tree?: BuildTree;

  constructor(
    readonly root: string,
    private readonly listener: ProjectListener,
  ) {}

  get model(): Model | undefined {
    return this.tree?.model;
  }

  select(change: Selection): Promise<void> {
    this.selection = { ...this.selection, ...change };
    this.listener.selectionChanged(this);
    return Promise.resolve();
  }

  activate(configuration: Configuration): BuildTree {
    this.configuration = configuration;
    if (this.tree?.directory !== configuration.buildDir) {
      const hadModel = this.model !== undefined;
      this.tree?.unwatch();
      const tree: BuildTree = new BuildTree(configuration.buildDir, () => {
        if (this.tree === tree) this.listener.modelChanged(this);
      });
      this.tree = tree;
      tree.watch();
      if (hadModel) this.listener.modelChanged(this);
      this.listener.selectionChanged(this);
    }
    this.tree.config = configuration.buildType;
    return this.tree;
  }

  /** Whether the build uses a file from outside the root: a sibling directory's source, or a dependency's header. */
  uses(file: string): boolean {
    const { directories = [], targets = [] } = this.model ?? {};
    return (
      directories.some(({ sourceDir }) => isInside(file, sourceDir)) ||
      targets.some(({ compileGroups }) =>
        compileGroups.some(({ includes }) => includes.some((include) => isInside(file, include.path))),
      )
    );
  }
}
