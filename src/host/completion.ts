import type { Call, Command } from '../features/command';
import { flagsAfter, nextPositional, parseWords, shapeOf } from '../features/command-line';

/** The editor waits for a completion, so its size must not grow with the project. */
const MAX_MATCHES = 5000;

/** Either the matches, or the kind of Neovim's own completion to use after `prefix`. */
export type Completion = { matches: string[] } | { builtIn: 'file' | 'dir'; prefix: string };

/** Completes `lead`, the unfinished word after `words`. */
export async function complete(command: Command, call: Call, words: string[], lead: string): Promise<Completion> {
  const { passthrough } = command.syntax;
  const params = parseWords(command, words, false);
  const flags = flagsAfter(command, params) ?? [];
  const isPassedThrough = passthrough !== undefined && passthrough in params;
  const flagWithValue = isPassedThrough ? undefined : flags.find((name) => lead.startsWith(`--${name}=`));
  const prefix = flagWithValue ? `--${flagWithValue}=` : '';
  const name = isPassedThrough ? passthrough : (flagWithValue ?? nextPositional(command, params));

  let candidates: readonly string[] = [];
  if (flags.length > 0 && lead.startsWith('-') && !flagWithValue && !isPassedThrough) {
    candidates = flags.map((flag) => (shapeOf(command, flag).kind === 'flag' ? `--${flag}` : `--${flag}=`));
  } else if (name) {
    const completer = command.complete?.[name] ?? (() => shapeOf(command, name).choices ?? []);
    if (typeof completer === 'string') return { builtIn: completer, prefix };
    const values = await completer(call, params, lead.slice(prefix.length));
    if (typeof values === 'string') return { builtIn: values, prefix };
    candidates = prefix ? values.map((value) => prefix + value) : values;
  }
  const taken = lead.startsWith('-') ? words : [params[name ?? '']].flat();
  return { matches: limited(candidates.filter((value) => value.startsWith(lead) && !taken.includes(value))) };
}

/** The first matches, and the lowest and highest, so that what all start with stays the same. */
function limited(matches: string[]): string[] {
  if (matches.length <= MAX_MATCHES) return matches;
  const lowest = matches.reduce((one, other) => (other < one ? other : one));
  const highest = matches.reduce((one, other) => (other > one ? other : one));
  return [...new Set([...matches.slice(0, MAX_MATCHES - 2), lowest, highest])];
}
