import type { Command } from '../../src/features/command';
import { usageOf } from '../../src/features/command-line';
import { paramsOf } from './lua';
import { entryOf, luaType, luaValue, type Schema } from './schema';

const WIDTH = 78;

function wrap(text: string, indent: number, firstPrefix = ''): string[] {
  const lines: string[] = [];
  let line = firstPrefix.padEnd(indent - 1);
  for (const word of text.split(' ')) {
    if (line.length + 1 + word.length > WIDTH && line.trim()) {
      lines.push(line.trimEnd());
      line = ' '.repeat(indent - 1);
    }
    line += ` ${word}`;
  }
  return [...lines, line];
}

const tags = (...names: string[]): string =>
  names
    .map((name) => `*${name}*`)
    .join(' ')
    .padStart(WIDTH);

function commandEntry(command: Command): string[] {
  const params = Object.entries(paramsOf(command).properties ?? {});
  return [
    tags(`:${command.name}`, `cmake-pilot.${command.lua}()`),
    ...wrap(usageOf(command), 8, '').map((line, index) => (index === 0 ? line.trimStart() : line)),
    ...wrap(`${command.summary}. ${command.help ?? ''}`.trim(), 4),
    ...params.flatMap(([name, { description = '' }]) =>
      wrap(description, 20, `    \`${name}\`${command.syntax.bang === name ? ' (!)' : ''}`),
    ),
    '',
  ];
}

function optionEntries(schema: Schema, prefix = ''): string[] {
  return Object.entries(schema.properties ?? {}).flatMap(([key, option]) => {
    const name = prefix + key;
    if (option.keys) return [];
    if (option.properties) return optionEntries(option, `${name}.`);
    const heading = `${name} = ${luaValue(option.default)}`;
    const tag = tags(`cmake-pilot-option-${name}`);
    const type = option.enum || option.default === undefined || option.anyOf ? ` (\`${luaType(option)}\`)` : '';
    const fields = Object.entries(entryOf(option)?.properties ?? {}).flatMap(([field, { description = '' }]) =>
      wrap(description, 28, `      \`${field}\``),
    );
    return [tag, heading, ...wrap((option.description ?? '') + type, 4), ...fields];
  });
}

function keyEntries(options: Schema): string[] {
  return Object.entries(options.properties ?? {}).flatMap(([view, { properties }]) => {
    const actions = Object.entries(properties?.keys?.properties ?? {});
    const rows = actions.flatMap(([name, action]) =>
      wrap(`${action.description ?? ''} (\`${name}\`)`, 26, `    ${[action.default].flat().join(' ')}`),
    );
    return rows.length > 0 ? [`${view}.keys ~`, ...rows, ''] : [];
  });
}

/** Replaces what stands between a section's tag and the next rule. The rest of the manual is written by hand. */
function fillSection(manual: string, tag: string, lines: readonly string[]): string {
  const start = manual.indexOf('\n', manual.indexOf(`*${tag}*`));
  const end = manual.indexOf('\n=====', start);
  if (!manual.includes(`*${tag}*`) || end < 0) throw new Error(`The manual has no section *${tag}*.`);
  return `${manual.slice(0, start)}\n\n${lines.join('\n').trimEnd()}\n${manual.slice(end)}`;
}

export function fillManual(manual: string, commands: readonly Command[], options: Schema): string {
  const sections = {
    'cmake-pilot-command-list': commands.flatMap(commandEntry),
    'cmake-pilot-option-list': optionEntries(options),
    'cmake-pilot-key-list': keyEntries(options),
  };
  return Object.entries(sections).reduce((text, [tag, lines]) => fillSection(text, tag, lines), manual);
}
