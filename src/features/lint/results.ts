import type { Problem } from '../../diagnostics';
import type { Counts } from '../../editor/lint-view';
import { ProblemsView } from '../../editor/problems-view';
import { service, type Services } from '../feature';
import { ProblemGroup } from '../problems';

/** What one linter last said about one file. */
export interface FileResult {
  problems: Problem[];
  /** The buffer that was checked, with its `changedtick` and text. A project linter reads the file on disk instead. */
  checked?: { id: number; changedtick: number; text: string };
}

export function countsOf(problems: readonly Problem[]): Counts {
  const count = (severity: string): number => problems.filter((problem) => problem.severity === severity).length;
  return { errors: count('error'), warnings: count('warning') };
}

/** The linters' items by file, shown as one `vim.diagnostic` namespace a linter. */
class LintResults {
  private readonly byFile = new Map<string, Map<string, FileResult>>();
  private readonly groups = new Map<string, ProblemGroup>();

  constructor(private readonly services: Services) {}

  /** By linter. */
  of(file: string): ReadonlyMap<string, FileResult> {
    return this.byFile.get(file) ?? new Map();
  }

  set(linter: string, file: string, result: FileResult): void {
    const ofFile = this.byFile.get(file) ?? new Map<string, FileResult>();
    if (result.problems.length === 0 && !ofFile.has(linter)) return;
    if (result.problems.length > 0) ofFile.set(linter, result);
    else ofFile.delete(linter);
    if (ofFile.size > 0) this.byFile.set(file, ofFile);
    else this.byFile.delete(file);
    this.group(linter).show(file, this.services.workspace.options.diagnostics ? result.problems : []);
  }

  /** Removes the results that `isMeant` picks. */
  clear(isMeant: (linter: string, file: string, result: FileResult) => boolean): void {
    for (const [file, ofFile] of this.byFile) {
      for (const [linter, result] of ofFile)
        if (isMeant(linter, file, result)) this.set(linter, file, { problems: [] });
    }
  }

  async settled(): Promise<void> {
    await Promise.all([...this.groups.values()].map((group) => group.settled()));
  }

  private group(linter: string): ProblemGroup {
    const view = new ProblemsView(this.services.editor.bridge);
    const group = this.groups.get(linter) ?? new ProblemGroup(view, `cmake-pilot.lint.${linter}`, async () => {});
    this.groups.set(linter, group);
    return group;
  }
}

export const lintResults = service((services) => new LintResults(services));
