import { bazelParsers, cargoErrorParser, panicParser, zigParser } from '../../../src/diagnostics';
import { bazelProvider } from '../../../src/features/tasks/providers/bazel';
import { readRunScript } from '../../../src/features/tasks/providers/bazel-script';
import { kitchenProvider } from '../../../src/features/tasks/providers/kitchen';
import { makeProvider } from '../../../src/features/tasks/providers/make';
import { readTasksFile } from '../../../src/features/tasks/providers/vscode/file';
import { parsersFor } from '../../../src/features/tasks/providers/vscode/matchers';
import { expanded, variablesIn } from '../../../src/features/tasks/providers/vscode/variables';
import { zigProvider } from '../../../src/features/tasks/providers/zig';
import { zigTestAt } from '../../../src/features/tasks/providers/zig-test-at';
import { Folder } from '../../support/project';
import { findingsOf, type Subject, written } from './subject';

/** What a provider sees when its tool prints `answer`. */
const answering = (answer: string, root: string) =>
  ({
    root,
    call: { context: { env: {} }, workspace: { options: { env: {} } } },
    options: { make: { program: 'make', args: {} }, kitchen: { command: ['kitchen'] }, bazel: { startup_args: [] } },
    require: () => undefined,
    dependsOn: () => undefined,
    capture: async () => answer,
  }) as never;

const shown = (tasks) => tasks.map(({ name, description }) => [name, description]);

/** What the task providers read. */
export const TASK_SUBJECTS: Record<string, Subject> = {
  "Make's database and remarks": {
    pieces: ['a', ':', ': ', '.', '##', '\n#  ', '\n#  recipe to execute\n\n', '.PHONY: ', '.DEFAULT_GOAL := '],
    async parse(text, directory) {
      written(directory, 'Makefile', text);
      return shown(
        await makeProvider.tasks(answering(`cmake-pilot has read: Makefile\n# Files\n\n${text}`, directory)),
      );
    },
  },
  "Kitchen's instances": {
    pieces: ['a', '-', '.', 'default-debian\n', '\r'],
    parse: async (text, directory) => shown(await kitchenProvider.tasks(answering(text, directory))),
  },
  "Zig's steps and tests": {
    openings: ['', 'test "'],
    pieces: [
      '  a',
      ' (default)',
      'test ',
      'test "',
      '" {',
      '"',
      "'",
      '\\"',
      "\\'",
      '{',
      '}',
      '//',
      'test "\\u{110000}" {',
    ],
    parse: async (text, directory) => [
      await zigProvider.params.build_step.choices(answering(text, directory)),
      zigTestAt(text, 2),
    ],
  },
  "Bazel's labels": {
    openings: ['', '//'],
    pieces: ['//', '//a:b\n', ':', 'a', '..'],
    parse: (text, directory) => bazelProvider.params.target.choices(answering(text, directory)),
  },
  "Bazel's run script": {
    pieces: ['A=1 ', '-u ', 'a/test-setup.sh ', 'B=bazel-out/a ', ' \\\n', '"$@"', "'", 'a'],
    parse: (text) => readRunScript(`#!/bin/sh\ncd /a && exec env ${text}`),
  },
  'the output of Zig, Bazel and cargo': {
    pieces: [
      'a.zig:1:2: ',
      'error: ',
      'note: ',
      'ERROR: ',
      ' --> ',
      "thread 'a' panicked at ",
      "', ",
      ':1',
      '0x1 in ',
      '/',
    ],
    parse: (text) =>
      findingsOf([zigParser, cargoErrorParser, panicParser('/'), ...bazelParsers([], '/', '/base')], text),
  },
  'variables of tasks.json': {
    pieces: ['$', '${', '${env:', '${file}', '${input:a}', '}', 'a'],
    parse: (text) => [variablesIn({ args: [text] }), expanded(text, new Map([['file', 'a.c']]))],
  },
  'tasks of tasks.json': {
    pieces: ['{"label":"a","command":"b"},', '{"args":[{"value":null}]},', '{"linux":{"dependsOn":["a"]}},', '1,'],
    parse: (text, directory) =>
      readTasksFile(new Folder(directory).write({ '.vscode/tasks.json': `{"tasks":[${text}]}` }).root),
  },
  'matchers of tasks.json': {
    pieces: ['$tsc', '(', ')', '[', '\\', '*', 'a'],
    async parse(text, directory) {
      const warnings = [];
      const matchers = [text, { pattern: { regexp: text } }, { base: '$gcc', fileLocation: ['relative', text] }];
      const parsers = await parsersFor(matchers, directory, new Map(), (reason) => warnings.push(reason));
      return [warnings, findingsOf(parsers ?? [], 'a.c:1:2: error: a')];
    },
  },
};
