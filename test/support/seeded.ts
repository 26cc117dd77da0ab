/** The same numbers for the same seed, each below `limit`. */
export function seeded(seed: number) {
  let state = seed;
  const random = (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state >>> 8) % limit;
  };
  const pick = <T>(items: readonly T[]) => items[random(items.length)];
  /** Up to `most` pieces in a row. */
  const text = (pieces: readonly string[], most: number) =>
    Array.from({ length: random(most + 1) }, () => pick(pieces)).join('');
  const bytes = (length: number) => Buffer.from(Array.from({ length }, () => random(256)));
  return Object.assign(random, { pick, text, bytes });
}
