import * as z from 'zod';
import { UserError } from '../errors';
import type { Command } from '../features/command';

export interface ParamShape {
  kind: 'flag' | 'word' | 'list';
  required: boolean;
  /** The values of an enum. */
  choices?: readonly string[];
}

export function shapeOf(command: Command, name: string): ParamShape {
  const outer = command.params[name];
  const schema = outer instanceof z.ZodOptional || outer instanceof z.ZodDefault ? outer.unwrap() : outer;
  return {
    kind: schema instanceof z.ZodBoolean ? 'flag' : schema instanceof z.ZodArray ? 'list' : 'word',
    required: schema === outer,
    choices: schema instanceof z.ZodEnum ? schema.options.map(String) : undefined,
  };
}

/** Such as `:CMakeBuild[!] [targets] [-- args]`. */
export function usageOf(command: Command): string {
  if (command.inEditor) return command.inEditor.usage;
  const { bang, positional = [], flags = [], passthrough } = command.syntax;
  const words = positional.map((name) => {
    const { required, choices } = shapeOf(command, name);
    const text = choices?.join('|') ?? name;
    return required ? `{${text}}` : `[${text}]`;
  });
  const options = flags.map((name) => (shapeOf(command, name).kind === 'flag' ? `[--${name}]` : `[--${name}=…]`));
  const rest = passthrough ? [`[-- ${passthrough}]`] : [];
  return [`:${command.name}${bang ? '[!]' : ''}`, ...words, ...options, ...rest].join(' ');
}

export const misuse = (command: Command, what: string): UserError =>
  new UserError(`${what}. Usage: ${usageOf(command)}`);

/** The parameter that the next plain word fills. */
export function nextPositional(command: Command, params: Record<string, unknown>): string | undefined {
  return command.syntax.positional?.find((name) => !(name in params) || shapeOf(command, name).kind === 'list');
}

/** Turns the words of a command line into the named parameters that the Lua function takes. */
export function parseWords(command: Command, words: readonly string[], bang: boolean): Record<string, unknown> {
  const { flags, passthrough } = command.syntax;
  const params: Record<string, unknown> = {};
  const set = (name: string, value: string): void => {
    const before = params[name];
    params[name] = shapeOf(command, name).kind === 'list' ? [before ?? [], value].flat() : value;
  };
  if (bang) {
    if (!command.syntax.bang) throw misuse(command, 'No ! allowed');
    params[command.syntax.bang] = true;
  }

  for (const [index, word] of words.entries()) {
    if (word === '--' && passthrough) return { ...params, [passthrough]: words.slice(index + 1) };
    const option = flags ? /^--([^=]+)(?:=(.*))?$/s.exec(word) : null;
    if (option) {
      const [, name = '', value] = option;
      if (!flags?.includes(name)) throw misuse(command, `Unknown option --${name}`);
      const isFlag = shapeOf(command, name).kind === 'flag';
      if (isFlag !== (value === undefined)) throw misuse(command, `--${name} ${isFlag ? 'takes no' : 'needs a'} value`);
      if (value === undefined) params[name] = true;
      else set(name, value);
      continue;
    }
    const name = nextPositional(command, params);
    if (!name) throw misuse(command, `Unexpected argument "${word}"`);
    set(name, word);
  }
  return params;
}
