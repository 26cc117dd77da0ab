import type { Writable } from 'node:stream';

/**
 * Has all that is written in one turn of the event loop leave together. Each write wakes the editor, which then draws,
 * on a core that the host or its new process is waiting for.
 */
export function gatherWrites(stream: Writable): void {
  const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
  stream.write = (...args: unknown[]) => {
    if (stream.writableCorked === 0) {
      stream.cork();
      setImmediate(() => stream.uncork());
    }
    return write(...args);
  };
}
