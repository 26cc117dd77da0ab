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
