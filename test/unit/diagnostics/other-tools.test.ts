import path from 'node:path';
import { expect, it } from 'vitest';
import {
  bazelParsers,
  buildParsers,
  cargoErrorParser,
  panicParser,
  readCargoMessage,
  zigParser,
} from '../../../src/diagnostics';
import { readRunScript } from '../../../src/features/tasks/providers/bazel-script';
import { zigTestAt } from '../../../src/features/tasks/providers/zig-test-at';
import { workspace } from './workspace';

it.each([
  ['1.63', "thread 'sums' panicked at 'no good\n  left: `1`', src/lib.rs:2:5\nnote: run with RUST_BACKTRACE=1"],
  ['1.73', "thread 'sums' panicked at src/lib.rs:2:5:\nno good\n  left: `1`\nnote: run with RUST_BACKTRACE=1"],
  ['1.95', "thread 'sums' (5598) panicked at src/lib.rs:2:5:\nno good\n  left: `1`\nstack backtrace:\n   0: f"],
])('reads a panic of Rust %s', (_version, stdout) => {
  const project = workspace({ 'src/lib.rs': '' });
  const parsers = [panicParser(project.sourceDir), cargoErrorParser];
  const problems = project.read({ stdout, stderr: 'error: test failed, to rerun pass `--lib`' }, { parsers });
  expect(problems.map((problem) => [project.where(problem), problem.message])).toEqual([
    ['src/lib.rs:2:5', 'sums panicked: no good\n  left: `1`'],
  ]);
});

it.each([
  [
    '0.11',
    "run test: error: 'test.adds' failed: expected 1, found 2\nSTD\nOWN",
    'test.adds failed: expected 1, found 2',
  ],
  ['0.14', "error: 'main.test.adds' failed: STD\nOWN", 'main.test.adds failed'],
  ['0.14', '1/3 main.test.adds...FAIL (TestUnexpectedResult)\nSTD\nOWN', 'main.test.adds: TestUnexpectedResult'],
  ['0.14', 'thread 16893 panic: boom\nOWN\nSTD', 'panic: boom'],
  ['0.16', "error: 'adds' failed:\n       expected 3\n       STD\n       OWN", 'adds failed: expected 3'],
])('leads a failure of Zig %s to the own frame', (_version, text, message) => {
  const project = workspace({ 'main.zig': '', '../std/testing.zig': '' });
  const output = text
    .replace(
      'STD',
      `${project.file('../std/testing.zig')}:84:17: 0x2245f3 in expect (test)\n    return error.No;\n    ^`,
    )
    .replace(
      'OWN',
      `${project.file('main.zig')}:2:19: 0x22471d in test.adds (main.zig)\n    try expect(false);\n    ^`,
    );
  const problems = project.read(`${output}\nerror: the following build command failed:`, { parsers: [zigParser] });
  expect(problems.map((problem) => [project.where(problem), problem.message])).toEqual([['main.zig:2:19', message]]);
});

it("follows Zig's references out of the standard library", () => {
  const project = workspace({ 'main.zig': '', '../std/fmt.zig': '' });
  const library = project.file('../std/fmt.zig');
  const output = `${library}:186:13: error: too few arguments
            @compileError("too few arguments");
            ^~~~~
referenced by:
    print__anon_3292: ${library}:24:26
    main: main.zig:3:20`;
  expect(project.read(output, { parsers: [zigParser] }).map(project.where)).toEqual(['main.zig:3:20']);
});

it('finds the Zig test that has a line', () => {
  const source = [
    'test "a \\"}\\u{e9}" { // }',
    "  if (x == '}') {",
    '    \\\\ }',
    '  }',
    '}',
    'fn f() void {} // test "no" {',
    'test f',
    '{}',
    'test {}',
  ];
  const names = source.map((_text, index) => zigTestAt(source.join('\n'), index + 1));
  expect(names).toEqual([...Array(5).fill('a "}é'), undefined, 'f', 'f', undefined]);
});

it.each([
  ['./app/a.c', 'app/a.c'],
  ['/proc/self/cwd/app/a.c', 'app/a.c'],
  ['/cache/sandbox/linux-sandbox/12/execroot/_main/app/a.c', 'app/a.c'],
  ['/tmp/bazel-working-directory/_main/app/a.c', 'app/a.c'],
  ['external/zlib+/z.c', '../base/external/zlib+/z.c'],
  ['bazel-out/k8-opt/bin/made.c', '../base/execroot/_main/bazel-out/k8-opt/bin/made.c'],
])("finds the real file for Bazel's %s", (printed, real) => {
  const project = workspace({ 'app/BUILD': '', [real]: '' });
  const parsers = bazelParsers(buildParsers, project.sourceDir, project.file('../base'));
  const action = `ERROR: ${project.file('app/BUILD')}:1:10: Linking app failed: (Exit 1): gcc failed: error executing CppLink`;
  const where = (output: string) => project.read(output, { parsers }).map(project.where);
  expect(where(`${action}\n${printed}:3:4: error: no\nERROR: Build did NOT complete`)).toEqual([`${real}:3:4`]);
  expect(where(`${action}\nERROR: Build did NOT complete`)).toEqual([path.join('app', 'BUILD:1:10')]);
});

it("reads Bazel's run script, also where it unsets variables", () => {
  const script = `#!/bin/bash\ncd '/a b' && \\\n  exec env \\\n    -u RUNFILES_DIR \\\n    X='1 2' \\\n  /bin/app Y=1 'it'\\''s' "$@"`;
  expect(readRunScript(script)).toEqual({ cwd: '/a b', env: { X: '1 2' }, command: ['/bin/app', 'Y=1', "it's"] });
});

it.each(['{"reason":"mine"}', '{"reason":"compiler-message"}', '{"reason":"build-finished'])(
  "shows a test's %s",
  (line) => {
    expect(readCargoMessage(line)).toEqual({ lines: [line] });
  },
);
