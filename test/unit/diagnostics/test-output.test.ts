import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { testParsers } from '../../../src/diagnostics';
import { workspace } from './workspace';

/** Builds one program, runs it through CTest, and gives the place and message of each problem. */
function failures(name: string, lines: string[], ...flags: string[]) {
  const { run, file, where } = workspace({
    [name]: lines.join('\n'),
    'build/CTestTestfile.cmake': 'add_test(t ./a.out)\n',
  });
  expect(run([name.endsWith('.c') ? 'gcc' : 'g++', file(name), ...flags])).toEqual([]);
  return run(['ctest', '--output-on-failure'], { parsers: testParsers }).map((problem) => [
    where(problem),
    problem.message,
    ...problem.notes.filter(({ kind }) => kind === 'note').map(where),
  ]);
}

it.skipIf(!existsSync('/usr/include/gtest/gtest.h'))('reads GoogleTest', () => {
  const source = [
    '#include <gtest/gtest.h>',
    'TEST(S, Equal) { SCOPED_TRACE("here");',
    '  EXPECT_EQ(1, 2); }',
    'TEST(S, Skip) { GTEST_SKIP(); }',
    'TEST(S, Throw) { throw 1; }',
  ];
  expect(failures('t.cpp', source, '-lgtest_main', '-lgtest', '-pthread')).toEqual([
    ['t.cpp:3', 'S.Equal: Expected equality of these values:\n  1\n  2', 't.cpp:2'],
    [undefined, 'S.Throw: Unknown C++ exception thrown in the test body.'],
  ]);
});

it.skipIf(!existsSync('/usr/include/catch2/catch.hpp'))('reads Catch2', () => {
  const source = [
    '#define CATCH_CONFIG_MAIN',
    '#include <catch2/catch.hpp>',
    'TEST_CASE("a") { int x = 1;',
    '  CHECK(x == 2);',
    '  FAIL("why"); }',
  ];
  expect(failures('t.cpp', source)).toEqual([
    ['t.cpp:4', 'CHECK( x == 2 ) with expansion: 1 == 2'],
    ['t.cpp:5', 'Failed explicitly with message: why'],
  ]);
});

it.skipIf(!existsSync('/usr/include/doctest/doctest.h'))('reads doctest', () => {
  const source = [
    '#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN',
    '#include <doctest/doctest.h>',
    'TEST_CASE("a") { int x = 1;',
    '  REQUIRE(x == 2); }',
  ];
  expect(failures('t.cpp', source)).toEqual([
    ['t.cpp:4', 'REQUIRE( x == 2 ) is NOT correct!\n  values: REQUIRE( 1 == 2 )'],
  ]);
});

it("reads assert, and lines in a compiler's format", () => {
  const source = [
    '#include <assert.h>',
    '#include <stdio.h>',
    'int main(void) { fprintf(stderr, "%s:%d: error: own check\\n", __FILE__, __LINE__);',
    '  assert(1 == 2); }',
  ];
  expect(failures('t.c', source).sort()).toEqual([
    ['t.c:3', 'own check'],
    ['t.c:4', "Assertion `1 == 2' failed."],
  ]);
});

it("reads sanitizers, at the first frame in the user's code", () => {
  const overflow = [
    '#include <stdlib.h>',
    '#include <string.h>',
    'int main(int n, char **v) { char *p = malloc(1);',
    '  int big = 2147483647; big += n;',
    '  memset(p, big, n + 8); }',
  ];
  expect(failures('t.c', overflow, '-g', '-fsanitize=address,undefined')).toEqual([
    ['t.c:4:29', expect.stringMatching(/^runtime error: signed integer overflow/)],
    ['t.c:5', 'AddressSanitizer: heap-buffer-overflow (WRITE of size 9)', 't.c:3'],
  ]);
  const leak = ['#include <stdlib.h>', 'int main(void) { for (int i = 0; i < 9; i++)', '  if (!malloc(7)) return 1; }'];
  expect(failures('t.c', leak, '-g', '-fsanitize=address')).toEqual([
    ['t.c:3', expect.stringMatching(/^LeakSanitizer: Direct leak of \d+ byte/)],
  ]);
});
