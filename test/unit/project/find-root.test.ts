import { expect, test } from 'vitest';
import { findRoot } from '../../../src/project/find-root';
import { lists, makeProject } from '../../support/project';

const TOP = lists('add_subdirectory(inner)');

test.for([
  ['a subdirectory', { 'src/CMakeLists.txt': '' }, 'src', '.'],
  ['a gap without a CMakeLists.txt', { 'a/b/CMakeLists.txt': lists('') }, 'a/b', '.'],
  ['a submodule', { 'z/CMakeLists.txt': lists(''), 'z/.git': 'gitdir: ../.git/modules/z' }, 'z', '.'],
  ['a clone in a vendor folder', { 'extern/z/CMakeLists.txt': lists(''), 'extern/z/.git/HEAD': '' }, 'extern/z', '.'],
  ['a clone that the project adds', { 'inner/CMakeLists.txt': lists(''), 'inner/.git/HEAD': '' }, 'inner', '.'],
  ['an unrelated clone', { 'other/CMakeLists.txt': lists(''), 'other/.git/HEAD': '' }, 'other', 'other'],
  ['a work tree', { 'wt/CMakeLists.txt': TOP, 'wt/.git': 'gitdir: /x/.git/worktrees/wt\n' }, 'wt', 'wt'],
  ['a project below a stray file', { 'CMakeLists.txt': '# notes', 'real/CMakeLists.txt': TOP }, 'real', 'real'],
] as const)('the root of %s', ([, files, start, root]) => {
  const project = makeProject({ 'CMakeLists.txt': TOP, ...files });
  expect(findRoot(project.path(start))).toBe(project.path(root));
});

test('a fetched dependency in an outside build tree belongs to the project built there', () => {
  const project = makeProject({ 'CMakeLists.txt': TOP });
  const build = makeProject({
    'CMakeCache.txt': `CMAKE_HOME_DIRECTORY:INTERNAL=${project.root}\n`,
    '_deps/z-src/CMakeLists.txt': lists(''),
    '_deps/z-src/.git/HEAD': '',
  });
  expect(findRoot(build.path('_deps/z-src'))).toBe(project.root);
  expect(findRoot(makeProject({ 'main.c': '' }).root)).toBeUndefined();
});
