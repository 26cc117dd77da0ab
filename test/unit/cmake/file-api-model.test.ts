import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { ReplyReader, writeQuery } from '../../../src/cmake/file-api';
import { absolute } from '../../../src/cmake/file-api/tree-paths';
import { cmakeIsAtLeast, header, scratchProject, version } from './scratch-project';

const TOP = 'CMakeLists.txt';
const FILES = {
  [TOP]: `${header('C')}
    include(CTest)
    include(cmake/wrappers.cmake)
    include(../external.cmake)
    file(WRITE "\${CMAKE_BINARY_DIR}/generated.cmake" "")
    include("\${CMAKE_BINARY_DIR}/generated.cmake")
    add_subdirectory(lib)
    add_program(app)
    add_custom_command(OUTPUT made.h COMMAND true)
    target_sources(app PRIVATE made.h)
    target_link_libraries(app PRIVATE core m)
    target_compile_options(app PRIVATE -Wall)
    target_include_directories(app SYSTEM PRIVATE lib/../vendor)
    set_target_properties(app PROPERTIES FOLDER tools C_STANDARD 11 TEST_LAUNCHER "wrap;-q" DEBUGGER_WORKING_DIRECTORY run)
    cmake_language(EVAL CODE "add_custom_target(evaluated)")
    cmake_language(DEFER CALL add_custom_target deferred)
    install(TARGETS app EXPORT demo DESTINATION bin COMPONENT runtime)
    install(EXPORT demo DESTINATION share)
    install(FILES main.c DESTINATION src RENAME example.c OPTIONAL)
    install(DIRECTORY lib/ DESTINATION include)
    install(SCRIPT cmake/wrappers.cmake)
    install(CODE "")`,
  'cmake/wrappers.cmake': `
    function(add_program name)
      add_executable(\${name} main.c)
      target_compile_definitions(\${name} PRIVATE WRAPPED=1)
    endfunction()
    add_program(included)`,
  '../external.cmake': '',
  'lib/CMakeLists.txt': `
    project(library C)
    add_library(headers INTERFACE)
    add_library(core STATIC core.c core.h)
    source_group(Api FILES core.h)
    target_include_directories(core PUBLIC .)
    target_link_libraries(core PUBLIC headers)
    if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.23)
      target_sources(core PUBLIC FILE_SET api TYPE HEADERS FILES core.h)
    endif()`,
  'lib/core.c': '',
  'lib/core.h': '',
  'main.c': '',
};

describe.each(['Ninja', 'Unix Makefiles', 'Ninja Multi-Config'])('%s', (generator) => {
  const project = scratchProject(FILES);
  const { source, built, place } = project;
  const multiConfig = generator.includes('Multi');
  const program = built(multiConfig ? 'Debug/app' : 'app');
  let model, app, core;

  beforeAll(async () => {
    await writeQuery(project.buildDir);
    project.configure('-G', generator, '-DCMAKE_BUILD_TYPE=Debug');
    model = await new ReplyReader(project.buildDir).read('debug');
    app = model.targetByName('app');
    core = model.targetByName('core');
  });

  test('describes the project', () => {
    const { sourceDir, buildDir } = project;
    expect(model).toMatchObject({ name: 'demo', sourceDir, buildDir, config: 'Debug', failedSince: false });
    expect(model.cmake).toMatchObject({ version: version.string, generator, multiConfig });
    expect(path.basename(model.cmake.paths.ctest)).toBe('ctest');
    expect(model.inputs.toSorted()).toEqual(
      ['../external.cmake', TOP, 'cmake/wrappers.cmake', 'lib/CMakeLists.txt'].map(source),
    );
    expect(model.toolchains).toMatchObject([
      { language: 'C', compilerPath: model.cache.get('CMAKE_C_COMPILER').value },
    ]);
    expect(model.toolchains[0].implicitIncludeDirs).not.toEqual([]);
    expect(model.directories[1]).toMatchObject({
      sourceDir: source('lib'),
      buildDir: built('lib'),
      project: 'library',
    });
    expect(model.directories[1].parent).toBe(model.directories[0]);
  });

  test('lists targets by name', () => {
    const own = model.targets.filter(({ folder }) => folder !== 'CTestDashboardTargets');
    expect(own.map(({ name }) => name)).toEqual(['app', 'core', 'deferred', 'evaluated', 'included']);
    expect(app).toMatchObject({ type: 'EXECUTABLE', folder: 'tools', artifacts: [program], generatorProvided: false });
    expect(core).toMatchObject({ type: 'STATIC_LIBRARY', sourceDir: source('lib'), buildDir: built('lib') });
    expect(model.targetById(core.id)).toBe(core);
    expect(model.targetByName('constructor')).toBeUndefined();
  });

  test("finds the user's own call", () => {
    expect(app.definedAt).toEqual(place(TOP, 'add_program(app)'));
    expect(core.definedAt).toEqual(place('lib/CMakeLists.txt', 'add_library(core'));
    const definedAt = (name) => model.targetByName(name).definedAt;
    expect(definedAt('included')).toEqual(place('cmake/wrappers.cmake', 'add_program(included)'));
    expect(definedAt('evaluated')).toEqual(place(TOP, 'EVAL'));
    expect(definedAt('deferred')).toEqual(place(TOP, 'DEFER'));
    expect(definedAt('Nightly')).toEqual(place(TOP, 'include(CTest)'));
  });

  test("lists sources, without CMake's stand-ins for rules", () => {
    expect(app.sources).toMatchObject([
      { path: source('main.c'), generated: false },
      { path: built('made.h'), generated: true, compileGroup: undefined },
    ]);
    expect(app.sources[0].compileGroup).toBe(app.compileGroups[0]);
    const fileSet = cmakeIsAtLeast(3, 26) ? 'api' : undefined;
    expect(core.sources[1]).toMatchObject({ path: source('lib/core.h'), group: 'Api', fileSet });
    expect(model.targetByName('evaluated').sources).toEqual([]);
  });

  test('knows the line that added each setting', () => {
    const [group] = app.compileGroups;
    const linked = place(TOP, 'target_link_libraries');
    expect(group).toMatchObject({ language: 'C', standard: '11' });
    expect(group.defines).toContainEqual({ define: 'WRAPPED=1', addedAt: place('cmake/wrappers.cmake', 'WRAPPED') });
    expect(group.flags).toContainEqual({ fragment: '-Wall', addedAt: place(TOP, '-Wall') });
    expect(group.includes).toContainEqual({ path: source('vendor'), isSystem: true, addedAt: place(TOP, 'SYSTEM') });
    expect(group.includes).toContainEqual({ path: source('lib'), isSystem: false, addedAt: linked });
    expect(app.linkFragments).toContainEqual({ fragment: '-lm', role: 'libraries', addedAt: linked });
    expect(app.dependencies).toEqual([{ id: core.id, addedAt: linked }]);
    expect(app.cmakeFiles.toSorted()).toEqual([source(TOP), source('cmake/wrappers.cmake')]);
  });

  test('has what newer versions of CMake add', () => {
    expect(app.launchers).toEqual(cmakeIsAtLeast(3, 29) ? [{ type: 'test', command: 'wrap', arguments: ['-q'] }] : []);
    expect(app.debuggerWorkingDirectory).toBe(cmakeIsAtLeast(4, 0) ? built('run') : undefined);
    expect(core.interfaceSources.map((it) => it.path)).toEqual(cmakeIsAtLeast(4, 3) ? [source('lib/core.h')] : []);
    if (!cmakeIsAtLeast(4, 2)) {
      expect(app.directLinks).toBeUndefined();
      expect(model.abstractTargets).toEqual([]);
      return;
    }
    const addedAt = place(TOP, 'target_link_libraries');
    expect(app.directLinks.filter(({ kind }) => kind === 'link')).toEqual([
      { kind: 'link', id: core.id, addedAt },
      { kind: 'link', fragment: 'm', addedAt },
    ]);
    const { id } = core.directLinks.find(({ kind }) => kind === 'interfaceLink');
    expect(model.abstractTargets).toEqual([model.targetById(id)]);
    expect(model.targetByName('included').directLinks).toEqual([]);
  });

  test('lists installers', () => {
    // Newer versions of CMake add an installer of C++ module interfaces to each installed target.
    const modules = expect.objectContaining({ type: 'cxxModuleBmi', targetId: app.id });
    expect(model.directories[0].installers.filter((it) => !modules.asymmetricMatch(it))).toMatchObject([
      {
        type: 'target',
        component: 'runtime',
        destination: 'bin',
        paths: [{ from: program, to: 'app' }],
        targetId: app.id,
        definedAt: place(TOP, 'install(TARGETS'),
        backtrace: [place(TOP, 'install(TARGETS')],
      },
      { type: 'export', exportName: 'demo', paths: [{ from: expect.stringContaining(built('CMakeFiles')) }] },
      { type: 'file', optional: true, paths: [{ from: source('main.c'), to: 'example.c' }] },
      { type: 'directory', paths: [{ from: source('lib'), to: '.' }] },
      { type: 'script', scriptFile: source('cmake/wrappers.cmake') },
      { type: 'code', component: 'Unspecified', paths: [] },
    ]);
  });

  test('reads the configuration asked for, or else the first', async () => {
    const reader = new ReplyReader(project.buildDir);
    const release = await reader.read('RELEASE');
    expect(release.configs).toEqual(multiConfig ? ['Debug', 'Release', 'RelWithDebInfo'] : ['Debug']);
    expect(release.targetByName('app').artifacts).toEqual([multiConfig ? built('Release/app') : program]);
    const first = await reader.read('Unknown');
    expect(first.config).toBe('Debug');
    expect(await reader.read()).toBe(first);
  });
});

test('resolves paths as path.resolve does', () => {
  const parts = ['', '.', '..', '...', 'a', '.a', 'a.'];
  const files = parts.flatMap((a) => [
    a,
    ...parts.flatMap((b) => [`${a}/${b}`, ...parts.map((c) => `${a}/${b}/${c}`)]),
  ]);
  for (const base of ['/', '/x/y']) {
    expect(files.map((file) => absolute(base, file))).toEqual(files.map((file) => path.resolve(base, file)));
  }
});
