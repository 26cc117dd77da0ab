import { untilAborted } from '../cancellation';

/** Named locks, granted in the order asked for. */
export class Locks {
  private readonly lastInLine = new Map<string, Promise<unknown>>();

  /** Resolves with the function that releases the lock. An abort gives up the place in the line. */
  async acquire(name: string, signal: AbortSignal): Promise<() => void> {
    const before = this.lastInLine.get(name);
    let release = (): void => undefined;
    const released = Promise.all([before, new Promise<void>((resolve) => (release = resolve))]).then(() => {
      if (this.lastInLine.get(name) === released) this.lastInLine.delete(name);
    });
    this.lastInLine.set(name, released);
    try {
      if (before) await untilAborted(before, signal);
    } catch (error) {
      release();
      throw error;
    }
    return release;
  }
}
