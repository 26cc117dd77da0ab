import { EventEmitter } from 'node:events';
import path from 'node:path';
import { UserError } from '../errors';
import { canonicalPath, isInside } from '../paths';
import type { Environment } from '../programs';
import type { BuildTree } from './build-tree';
import { type Configuration, resolveConfiguration } from './configuration';
import { findRoot, hasLists } from './find-root';
import { type Options, optionsSchema } from './options';
import { Project } from './project';

/** Where the user is. `root` is set in a buffer that shows a project. */
export interface Whereabouts {
  cwd: string;
  file?: string;
  root?: string;
}

/** Everything that one command needs to act on a project, fixed when the command was given. */
export interface Setup {
  project: Project;
  options: Options;
  configuration: Configuration;
  tree: BuildTree;
  /** The editor's environment with the configuration's on top. */
  env: Environment;
  editorEnv: Environment;
  /** Expands the variables of settings, such as `${workspaceFolder}`. */
  expand(text: string): string;
}

export interface WorkspaceEvents {
  /** The model was loaded, replaced, lost or became stale. */
  model: [project: Project];
  selection: [project: Project];
  /** Commands now act on another project. */
  current: [project: Project];
}

/** The projects that the editor has touched, and which of them commands act on. */
export class Workspace extends EventEmitter<WorkspaceEvents> {
  options: Options = optionsSchema.parse({});
  current?: Project;
  private readonly byRoot = new Map<string, Project>();
  /** Latest last. */
  private pinned: Project[] = [];
  /** The file that was current at the latest pin. It does not lead back to its own project until the user has left it. */
  private pinnedFrom?: string;

  get projects(): Project[] {
    return [...this.byRoot.values()];
  }

  projectAt(root: string): Project {
    const project =
      this.byRoot.get(root) ??
      new Project(root, {
        modelChanged: (changed) => this.emit('model', changed),
        selectionChanged: (changed) => this.emit('selection', changed),
      });
    this.byRoot.set(root, project);
    return project;
  }

  /** Makes the project of the user's position the current one, and gives it. */
  follow(where: Whereabouts): Project | undefined {
    const project = this.locate(where);
    if (project) this.makeCurrent(project);
    return project;
  }

  /** Pins `directory` as a root; without one, the root that is found from the user's position. */
  pin(where: Whereabouts, directory?: string): Project {
    if (directory !== undefined && !hasLists(directory)) {
      throw new UserError(`There is no CMakeLists.txt in ${directory}. Give :CMake the top directory of a project.`);
    }
    const project = directory ? this.projectAt(canonicalPath(directory)) : this.locate(where, false);
    if (!project) throw notInProject(where);
    this.pinned = [...this.pinned.filter((other) => other !== project), project];
    this.pinnedFrom = where.file;
    this.makeCurrent(project);
    return project;
  }

  /** Takes the project of the user's position into use. */
  setupFor(where: Whereabouts & { env: Environment }, project = this.follow(where)): Promise<Setup> {
    if (!project) throw notInProject(where);
    const configuration = resolveConfiguration(project.root, this.options, where.env);
    const tree = project.activate(configuration);
    const env = { ...where.env, ...configuration.env };
    return Promise.resolve({
      project,
      options: this.options,
      configuration,
      tree,
      env,
      editorEnv: where.env,
      expand: String,
    });
  }

  /** For completion and reports: the project with its tree, as far as that is known without asking or running anything. */
  async peek(where: Whereabouts & { env: Environment }): Promise<Project> {
    return (await this.setupFor(where)).project;
  }

  private makeCurrent(project: Project): void {
    if (project === this.current) return;
    this.current = project;
    this.emit('current', project);
  }

  private locate({ cwd, file, root }: Whereabouts, latestPinHolds = true): Project | undefined {
    if (root) return this.projectAt(root);
    if (file && file !== this.pinnedFrom) this.pinnedFrom = undefined;
    const latestPin = this.pinned.at(-1);
    if (file && latestPinHolds && file === this.pinnedFrom) return latestPin;
    const real = file && canonicalPath(file);
    const pinnedAround = real && this.pinned.findLast((project) => isInside(real, project.root));
    if (pinnedAround) return pinnedAround;
    if (real && latestPinHolds && latestPin) return this.current ?? latestPin;
    const found = (real ? this.projectOfFile(real) : undefined) ?? this.current;
    if (found) return found;
    const cwdRoot = findRoot(canonicalPath(cwd));
    return cwdRoot ? this.projectAt(cwdRoot) : undefined;
  }

  private projectOfFile(file: string): Project | undefined {
    const root = findRoot(path.dirname(file));
    if (!root) return undefined;
    const isInUse = this.byRoot.get(root)?.tree !== undefined;
    const isDependency = !isInUse && this.current?.uses(file);
    return isDependency ? this.current : this.projectAt(root);
  }
}

function notInProject({ cwd, file }: Whereabouts): UserError {
  return new UserError(
    `No CMake project here: no CMakeLists.txt in or above ${file ? path.dirname(file) : cwd}. ` +
      'Open a file of a project, or use :CMake {dir}.',
  );
}
