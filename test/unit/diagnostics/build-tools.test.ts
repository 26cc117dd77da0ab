import { appendFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { workspace } from './workspace';

const FILES = {
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.21)
project(p C)
add_subdirectory(sub)
add_executable(unlinked unlinked.c)
add_custom_target(script COMMAND sh "\${CMAKE_SOURCE_DIR}/fail.sh" VERBATIM)
add_custom_target(console COMMAND sh "\${CMAKE_SOURCE_DIR}/fail.sh" VERBATIM USES_TERMINAL)
add_custom_target(silent COMMAND false)
add_custom_target(needy DEPENDS "\${CMAKE_SOURCE_DIR}/gone.txt")
`,
  'fail.sh': 'echo to stdout; echo to stderr >&2; exit 3\n',
  'unlinked.c': 'int gone(void);\nint main(void) { return gone(); }\n',
  'sub/CMakeLists.txt': 'add_library(broken b.c)\ntarget_compile_options(broken PRIVATE -Iinc)\n',
  'sub/b.c': '#include <h.h>\n',
  'build/inc/h.h': 'int x = nope;\n',
  'build/sub/inc/h.h': 'int x = nope;\n',
};

it.each([
  ['Ninja', 'build/inc/h.h:1:9'],
  ['Unix Makefiles', 'build/sub/inc/h.h:1:9'],
])('reports each failure once under %s', (generator, header) => {
  const { run, where, file } = workspace(FILES, 'my é project');
  expect(run(['cmake', '..', '-G', generator, '-DCMAKE_BUILD_TYPE=Debug'])).toEqual([]);
  const build = (target: string) => run(['cmake', '--build', '.', '--target', target]);
  const messages = (target: string) => build(target).map(({ message }) => message);

  expect(build('broken').map(where)).toEqual([header]);
  expect(build('unlinked').map(where)).toEqual(['unlinked.c:2']);
  expect(messages('script')).toEqual([expect.stringMatching(/^Build step failed: \S*script[^]*to stdout\nto stderr$/)]);
  expect(messages('console')).toEqual([
    expect.stringMatching(/^Build step failed: \S*console[^]*to stdout\nto stderr$/),
  ]);
  expect(messages('silent')).toEqual([expect.stringMatching(/^Build step failed: \S*silent/)]);
  expect(messages('needy')).toEqual([expect.stringContaining('gone.txt')]);
  expect(messages('unknown')).toEqual([expect.stringContaining('unknown')]);

  appendFileSync(file('CMakeLists.txt'), 'nope()\n');
  expect(build('broken').map(where)).toEqual(['CMakeLists.txt:9']);
});

it('names a failed Ninja step beside an error in another', () => {
  const { run } = workspace({
    'build/a.c': 'int x = nope;\n',
    'build/build.ninja':
      'rule run\n  command = $c\nbuild a: run\n  c = cc -c a.c\nbuild b: run\n  c = echo why; false\n',
  });
  expect(run(['ninja', '-k0', '-j1']).map(({ message }) => message)).toEqual([
    expect.stringContaining('nope'),
    'Build step failed: b\nwhy',
  ]);
});

it('places errors in build files', () => {
  const { run, where } = workspace({ 'build/build.ninja': '\nbuild a: nope\n', 'build/Makefile': 'a:\noops\n' });
  expect(run(['ninja']).map(where)).toEqual(['build/build.ninja:2']);
  expect(run(['make']).map(where)).toEqual(['build/Makefile:2']);
});

it('follows a nested Make into its directory', () => {
  const { run, where } = workspace({
    'build/Makefile': 'all:\n\t@$(MAKE) -C deep 2>&1\n',
    'build/a.c': '',
    'build/deep/Makefile': 'all:\n\t@cc -c a.c\n',
    'build/deep/a.c': 'int x = nope;\n',
  });
  expect(run(['make']).map(where)).toEqual(['build/deep/a.c:1:9']);
});
