import * as z from 'zod';
import type { Bridge } from './bridge';

export interface CachePage {
  root: string;
  buildDir: string;
  lines: string[];
  /** The line from which the rest is folded away. */
  foldFrom?: string;
  /** The allowed values, by the name as the lines spell it. */
  choices: Record<string, string[]>;
}

/** A buffer's lines as they were shown, and as the user wrote them. */
export interface CacheEdit {
  buildDir: string;
  shown: string[];
  written: string[];
}

const subjectSchema = z.object({ root: z.string(), buildDir: z.string() });

/** The editable buffer of each build tree's cache. */
export class CacheView {
  constructor(private readonly bridge: Bridge) {}

  /** Enters the tree's buffer, which is made if need be. */
  open(subject: z.infer<typeof subjectSchema>): Promise<void> {
    return this.bridge.ask('cache.open', subject);
  }

  /** `kept`: the buffer holds edits that are not applied. `afterWrite` says that the oldest write now is. */
  paint(page: CachePage, afterWrite: boolean): Promise<'painted' | 'kept' | 'gone' | undefined> {
    return this.bridge.call('cache.paint', { page, afterWrite });
  }

  read(buffer: number): Promise<CacheEdit | undefined> {
    return this.bridge.call('cache.read', { buffer });
  }

  /** The user has given `:edit`. */
  onReload(handler: (subject: z.infer<typeof subjectSchema>) => unknown): void {
    this.bridge.handle('cache.reload', subjectSchema, handler);
  }
}
