import type { Kind } from './model';

/** The presets of one kind that `cmake --list-presets=all` printed, in its order. */
export function listed<T>(listing: string, kind: Kind, known: ReadonlyMap<string, T>): T[] {
  const found = new Set<T>();
  let section: string | undefined;
  for (const line of listing.split(/\r?\n/)) {
    section = /^Available (\w+) presets:$/.exec(line)?.[1] ?? section;
    if (section !== kind || !line.startsWith('  "')) continue;
    // CMake escapes nothing, so a quote may belong to the name or to the display name.
    const preset = [...line.matchAll(/"(?= +- | *$)/g)]
      .map(({ index }) => known.get(line.slice(3, index)))
      .find((candidate) => candidate !== undefined && !found.has(candidate));
    if (preset) found.add(preset);
  }
  return [...found];
}
