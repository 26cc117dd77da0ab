import path from 'node:path';
import { expect, test } from 'vitest';
import { matcherParser, stockMatchers } from '../../../src/diagnostics';
import { needs } from '../../support/needs';
import { workspace } from './workspace';

const TSC = [process.execPath, path.resolve('node_modules/typescript/bin/tsc'), '--noEmit', '--lib', 'es5'];

test.each(['true', 'false'])('tsc with --pretty %s', (pretty) => {
  const project = workspace({ 'a (1).ts': 'const a = { n: "" };\nconst b: { n: number } = a;\n' });
  const command = [...TSC, '--skipLibCheck', '--pretty', pretty, '../a (1).ts'];
  const problems = project.run(command, { parsers: stockMatchers.get('$tsc') });
  expect(problems.map(project.where)).toEqual(['a (1).ts:2:7']);
  expect(problems[0]).toMatchObject({ severity: 'error', code: 'TS2322' });
  expect(problems[0]?.message.split('\n')).toHaveLength(3);
});

needs('cargo').each(['human', 'short'])("rustc's %s format", (format) => {
  const project = workspace({ 'a.rs': 'use std::fs;\nfn one(_: i32) {}\nfn main() {\n    one("");\n}\n' });
  const parsers = stockMatchers.get('$rustc');
  const rustc = (file: string) =>
    project.run(['rustc', '--emit=metadata', `--error-format=${format}`, file], { parsers });
  const errors = rustc('../a.rs').filter(({ severity }) => severity === 'error');
  expect(errors.map(project.where)).toEqual(['a.rs:4:9']);
  expect(errors[0]?.code).toBe('E0308');
  expect(errors[0]?.notes.map(project.where)).toEqual(format === 'human' ? ['a.rs:2:4'] : []);
});

const WIDE = '/* é漢😀 */ ';
const columnAfter = (text: string) => Buffer.byteLength(text) + 1;

test("tsc's columns become bytes", () => {
  const project = workspace({ 'a.ts': `${WIDE}const b: number = '';\n` });
  const problems = project.run([...TSC, '--skipLibCheck', '../a.ts'], { parsers: stockMatchers.get('$tsc') });
  expect(problems.map(project.where)).toEqual([`a.ts:1:${columnAfter(`${WIDE}const `)}`]);
});

needs('cargo')("rustc's columns become bytes", () => {
  const project = workspace({ 'a.rs': `fn main() {\n\t${WIDE}gone();\n}\n` });
  const problems = project.run(['rustc', '--emit=metadata', '../a.rs'], { parsers: stockMatchers.get('$rustc') });
  expect(problems.map(project.where)).toEqual([`a.rs:2:${columnAfter(`\t${WIDE}`)}`]);
});

test("a matcher's columns count as those of VS Code do, and become bytes", () => {
  const project = workspace({ 'a.c': `${WIDE}x` });
  const parsers = [matcherParser([{ regexp: /^(.*)@(\d+)\.(\d+)/ }], 'lint', 'warning')];
  expect(project.read(`a.c@1.${WIDE.length + 1}`, { parsers }).map(project.where)).toEqual([
    `a.c:1:${columnAfter(WIDE)}`,
  ]);
});

test('a single pattern has default groups, and the severity of its matcher', () => {
  const project = workspace({ 'a.c': '' });
  const parsers = [matcherParser([{ regexp: /^(.*)@(\d+)\.(\d+)/ }], 'lint', 'warning')];
  expect(project.read('a.c@3.4 odd\nother', { parsers })).toMatchObject([
    { severity: 'warning', message: 'a.c@3.4', place: { file: project.file('a.c'), line: 3, column: 4 } },
  ]);
});

test.each([
  [true, ['a.c:1', 'a.c:2', 'b.c:3']],
  [false, ['a.c:1', 'b.c:3']],
])('several patterns need consecutive lines (loop: %s)', (loop, places) => {
  const project = workspace({ 'a.c': '', 'b.c': '' });
  const patterns = [
    { regexp: /^(\S+)$/, file: 1 },
    { regexp: /^ (\d+) (.*)/, line: 1, message: 2, loop },
  ];
  const output = 'b.c\na.c\n 1 one\n 2 two\nb.c\n 3 three\n\n 4 stray';
  expect(project.read(output, { parsers: [matcherParser(patterns, 'lint', 'error')] }).map(project.where)).toEqual(
    places,
  );
});
