import * as z from 'zod';
import type { Bridge } from './bridge';

export interface Mark {
  line: number;
  highlight: string;
  sign?: string;
  text?: string;
}

export interface LoadedFile {
  buffer: number;
  file: string;
}

const changeSchema = z.object({ buffer: z.number(), wasRead: z.boolean() });

/** Test results in the user's buffers. */
export class TestMarksView {
  constructor(private readonly bridge: Bridge) {}

  /** Gives the loaded files. From then on, the editor tells when one is read or written. */
  follow(): Promise<LoadedFile[] | undefined> {
    return this.bridge.call('tests.marks.follow');
  }

  paint(buffer: number, marks: readonly Mark[], replace: boolean): Promise<void> {
    return this.bridge.call('tests.marks.paint', { buffer, marks, replace });
  }

  onChanged(handler: (change: z.infer<typeof changeSchema>) => void): void {
    this.bridge.handle('tests.buffer', changeSchema, handler);
  }
}
