import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseTestListing, readTestScripts, testListOf } from '../../../src/cmake/ctest';
import { ReplyReader, writeQuery } from '../../../src/cmake/file-api';
import { header, scratchProject } from './scratch-project';

const main = 'int main(void) { return 0; }\n';

test.each(['Unix Makefiles', 'Ninja Multi-Config'])(
  'tests know their needs before a build, with %s',
  async (generator) => {
    const project = scratchProject({
      'CMakeLists.txt': `${header('C')}enable_testing()
include(GoogleTest)
foreach(name check tool prepare found)
  add_executable(\${name} main.c)
endforeach()
add_library(plugin SHARED main.c)
set_target_properties(plugin PROPERTIES VERSION 1.2.3)
gtest_discover_tests(found)
function(wrapped name)
  add_test(NAME \${name} COMMAND check "a \\"b\\" $c" --with=$<TARGET_FILE:tool>)
endfunction()
wrapped("odd (name)")
add_test(NAME loads COMMAND check)
set_tests_properties(loads PROPERTIES ENVIRONMENT LIB=$<TARGET_FILE:plugin> FIXTURES_REQUIRED data LABELS "a;b")
add_test(NAME setup COMMAND prepare)
set_tests_properties(setup PROPERTIES FIXTURES_SETUP data DISABLED ON)
add_test(NAME script COMMAND sh -c "'$<TARGET_FILE:tool>' | cat")
add_subdirectory(sub)`,
      'sub/CMakeLists.txt': 'add_test(NAME script COMMAND prepare)',
      'main.c': main,
    });
    await writeQuery(project.buildDir);
    project.configure('-G', generator, '-DCMAKE_BUILD_TYPE=Release');
    const model = await new ReplyReader(project.buildDir).read('Release');
    const args = ['-C', 'Release', '--show-only=json-v1'];
    const all = await parseTestListing(execFileSync('ctest', args, { cwd: project.buildDir, encoding: 'utf8' }));
    const list = await testListOf({ all, shown: all }, await readTestScripts(model), model);

    const file = (name) => model.targetByName(name).artifacts[0];
    expect(list.placeholders).toEqual([{ name: 'found_NOT_BUILT', target: 'found' }]);
    expect(list.tests).toMatchObject([
      {
        name: 'odd (name)',
        number: 2,
        command: [file('check'), 'a "b" $c', `--with=${file('tool')}`],
        definedAt: project.place('CMakeLists.txt', 'wrapped("odd'),
        needs: ['check', 'tool'],
        needsUnknown: false,
      },
      { name: 'loads', labels: ['a', 'b'], target: 'check', needs: ['check', 'plugin', 'prepare'] },
      { name: 'setup', disabled: true, workingDirectory: project.buildDir },
      {
        name: 'script',
        needs: ['tool'],
        needsUnknown: true,
        definedAt: project.place('CMakeLists.txt', 'NAME script'),
      },
      {
        name: 'script',
        needs: ['prepare'],
        needsUnknown: false,
        definedAt: project.place('sub/CMakeLists.txt', 'NAME'),
      },
    ]);
  },
);

test("any build may change what CMake 4.4's discover_tests finds", async () => {
  const project = scratchProject({ 'CMakeLists.txt': `${header('NONE')}enable_testing()` });
  await writeQuery(project.buildDir);
  project.configure();
  const model = await new ReplyReader(project.buildDir).read();
  expect((await readTestScripts(model)).isDynamic).toBe(false);
  appendFileSync(
    `${project.buildDir}/CTestTestfile.cmake`,
    'discover_tests(COMMAND "check"\n  DISCOVERY_ARGS "-l"\n)\n',
  );
  expect((await readTestScripts(model)).isDynamic).toBe(true);
});
