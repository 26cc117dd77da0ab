import { expect, test } from 'vitest';
import { startEditor } from '../support/editor';
import { lists, makeProject } from '../support/project';

test('tests run all together, or by their exact names', async () => {
  const names = ['adds', 'adds.again', 'addsXagain', 'a (b) [c]+'];
  const tests = names.map((name) => `add_test(NAME "${name}" COMMAND \${CMAKE_COMMAND} -E true)`);
  const editor = await startEditor(
    makeProject({ 'CMakeLists.txt': lists(['enable_testing()', ...tests].join('\n'), 'NONE') }),
  );
  expect(await editor.succeed('CMakeTest')).toMatch(/^4 tests passed/);
  expect(await editor.succeed('CMakeTest adds.again')).toMatch(/^1 test passed/);
  expect(await editor.succeed('CMakeTest adds a\\ (b)\\ [c]+')).toMatch(/^2 tests passed/);
  expect(await editor.complete('CMakeTest a\\ ')).toEqual(['a\\ (b)\\ [c]+']);
  expect(await editor.fail('CMakeTest ads')).toMatch(/^Unknown test "ads"\. Did you mean adds/);
});

test("a failed test's location lands in quickfix", async () => {
  const project = makeProject({
    'CMakeLists.txt': lists('enable_testing()\nadd_executable(check check.c)\nadd_test(NAME check COMMAND check)'),
    'check.c': '#include <assert.h>\nint main(void) {\n  assert(1 == 2);\n}\n',
  });
  const editor = await startEditor(project);
  expect(await editor.fail('CMakeTest')).toMatch(/^1 of 1 test failed/);
  expect((await editor.quickfix())[0]).toMatchObject({ file: project.path('check.c'), line: 3, type: 'E' });
});

test('a project without tests is no success', async () => {
  const editor = await startEditor(makeProject({ 'CMakeLists.txt': lists('', 'NONE') }));
  expect(await editor.fail('CMakeTest')).toContain('has no tests');
});
