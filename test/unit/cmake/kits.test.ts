import { describe, expect, test } from 'vitest';
import { readBuildTypes, readKits } from '../../../src/cmake/kits';
import { scratchProject } from './scratch-project';

const json = (value) => JSON.stringify(value, null, 1);
const kitsOf = (files, settings = {}) => readKits(scratchProject(files).sourceDir, {}, settings);
const typesOf = (files, settings = {}) => readBuildTypes(scratchProject(files).sourceDir, settings);
const names = (items) => items.map(({ name }) => name);
const STANDARD = ['Debug', 'Release', 'RelWithDebInfo', 'MinSizeRel'];

describe('kits', () => {
  const common = { name: 'arm', compilers: { C: '~/gcc' } };
  const expected = {
    ...common,
    toolchainFile: '${workspaceFolder}/arm.cmake',
    environment: { SDK: '1' },
    variables: { A: 'ON', B: '2', C: 'x;OFF' },
  };
  const variables = { A: true, B: 2, C: ['x', false] };

  test("VS Code's format", () => {
    const kit = {
      ...common,
      keep: true,
      toolchainFile: expected.toolchainFile,
      preferredGenerator: { name: 'Xcode', platform: 'p', toolset: 't' },
      environmentVariables: { SDK: 1 },
      environmentSetupScript: 'env.sh',
      cmakeSettings: { ...variables, B: { type: 'STRING', value: 2 } },
    };
    expect(kitsOf({ '.vscode/cmake-kits.json': json([kit]) })).toEqual([
      {
        ...expected,
        origin: expect.stringMatching(/\.vscode.cmake-kits\.json$/),
        generator: kit.preferredGenerator,
        environmentScript: 'env.sh',
        buildTypeAware: true,
      },
    ]);
  });

  test("neovim-tasks' format and the option say the same", () => {
    const shared = {
      compilers: common.compilers,
      toolchain_file: expected.toolchainFile,
      generator: 'Ninja',
      query_driver: '/q',
      build_type_aware: false,
    };
    const file = json({ arm: { ...shared, environment_variables: { SDK: '1' }, cmake_usr_args: variables } });
    const kit = { ...expected, generator: { name: 'Ninja' }, queryDriver: '/q', buildTypeAware: false };
    expect(kitsOf({ 'k.json': file }, { kits_file: 'k.json' })).toMatchObject([kit]);
    const kits = { arm: { ...shared, environment: { SDK: '1' }, variables } };
    expect(kitsOf({}, { kits })).toEqual([{ ...kit, origin: 'setup()' }]);
  });

  test("cmake-tools.nvim's own fields", () => {
    const kit = {
      name: 'a',
      generator: 'VS',
      linker: 'lld',
      host_architecture: 'x64',
      target_architecture: 'ARM',
      environmentSetupScript: 'source "/my sdk/env"',
    };
    expect(kitsOf({ 'CMakeKits.json': json([kit]) })).toMatchObject([
      {
        generator: { name: 'VS', platform: 'ARM', toolset: 'host=x64' },
        variables: { CMAKE_LINKER: 'lld' },
        environmentScript: '/my sdk/env',
      },
    ]);
  });

  test('null, empty and padded fields count as what they mean', () => {
    const kit = {
      name: ' a ',
      compilers: { C: ' cc ', CXX: '' },
      generator: null,
      toolchainFile: '',
      cmakeSettings: [],
    };
    const [read] = kitsOf({ 'cmake-kits.json': json([kit]) });
    expect({ ...read, origin: undefined }).toEqual({
      name: 'a',
      compilers: { C: 'cc' },
      environment: {},
      variables: {},
      buildTypeAware: true,
    });
  });

  test("the options win over the project, and that over the user's file from VS Code", () => {
    const { sourceDir, source } = scratchProject({
      'cmake-kits.json': json([{ name: 'a' }, { name: 'b' }]),
      '.local/share/CMakeTools/cmake-tools-kits.json': json([{ name: 'b' }, { name: 'c' }]),
    });
    expect(readKits(sourceDir, { HOME: sourceDir }, { kits: { a: {} } }).map(({ origin }) => origin)).toEqual([
      'setup()',
      source('cmake-kits.json'),
      source('.local/share/CMakeTools/cmake-tools-kits.json'),
    ]);
  });

  test('notes for an editor or a reader are skipped', () => {
    const file = json({ $schema: 's.json', a: { compilers: { _comment: 'note', '//': 'note', C: 'cc' } } });
    expect(kitsOf({ 'cmake-kits.json': file }).map(({ compilers }) => compilers)).toEqual([{ C: 'cc' }]);
  });

  test('an edit of the same length takes effect at once', () => {
    const { sourceDir, write } = scratchProject({});
    for (const name of ['a', 'b']) {
      write('cmake-kits.json', json([{ name }]));
      expect(names(readKits(sourceDir, {}, {}))).toEqual([name]);
    }
  });

  test.each([
    ['[\n{"name": "a\\nb"}]', ':2: `[0].name` is not valid: it has a line break'],
    [
      '{"a": {"cmakeSettings": {\n"N": null}}}',
      ':2: `a.cmakeSettings.N` must be a string, a number, a boolean, a list or',
    ],
    ['[\n{}]', ':2: `[0].name` is missing'],
    ['[{"name": "a",\n"compilers": {"C": 1}}]', ':2: `[0].compilers.C` must be a string, not 1.'],
    ['{"a": {\n"generator": {}}}', ':2: `a.generator.name` is missing'],
    ['{"a": {\n"cmake_usr_args": "-DA=1"}}', ':2: `a.cmake_usr_args` must be an object'],
  ])('%j is refused at the place', (text, message) => {
    expect(() => kitsOf({ 'cmake-kits.json': text })).toThrow(`cmake-kits.json${message}`);
  });

  test('a file that an option names must exist', () => {
    expect(() => kitsOf({}, { kits_file: 'none.json' })).toThrow('change the `kits_file` option');
    expect(() => typesOf({}, { build_types_file: 'none.json' })).toThrow('change the `build_types_file` option');
  });
});

describe('build types', () => {
  const variants = `$schema: schema.json
type:
  default: release
  choices:
    debug: { short: Debug, buildType: Debug }
    release: { short: Fast, long: Optimised, buildType: Release, env: { LEVEL: 3 } }
link:
  default: yes
  choices:
    no: { short: Static, linkage: static }
    yes: { short: Shared, long: With libraries, linkage: shared, settings: { VERSION: 1.10, PIC: true } }
`;

  test('are the standard four by default', () => {
    expect(typesOf({})).toMatchObject(STANDARD.map((name) => ({ name, config: name })));
  });

  test('come from the option and from the file that it names', () => {
    const file = json({ dev: { build_type: 'Release', cmake_usr_args: { A: 'ON' } } });
    const build_types = { Debug: { variables: { B: false } }, Asan: { environment: { C: '1' } } };
    const types = typesOf({ 't.json': file }, { build_types, build_types_file: 't.json' });
    expect(names(types)).toEqual(['Asan', 'Debug', 'dev', ...STANDARD.slice(1)]);
    expect(types.slice(0, 3)).toMatchObject([
      { config: 'Asan', environment: { C: '1' } },
      { config: 'Debug', variables: { B: 'OFF' } },
      { config: 'Release', variables: { A: 'ON' } },
    ]);
  });

  test('variants are the product of their settings, with the default first', () => {
    const types = typesOf({ '.vscode/cmake-variants.yaml': variants });
    expect(names(types)).toEqual(['Fast+Shared', 'Fast+Static', 'Debug+Shared', 'Debug+Static', ...STANDARD]);
    expect(types.filter(({ isDefault }) => isDefault)).toEqual([
      {
        name: 'Fast+Shared',
        description: 'Optimised; With libraries',
        config: 'Release',
        variables: { BUILD_SHARED_LIBS: 'ON', VERSION: '1.10', PIC: 'ON' },
        environment: { LEVEL: '3' },
        isDefault: true,
      },
    ]);
  });

  test('choices with one short name go by their keys', () => {
    const file = json({ type: { choices: { a: { short: 'X' }, b: { short: 'X' } } } });
    expect(names(typesOf({ 'cmake-variants.json': file }))).toEqual(['a', 'b', ...STANDARD]);
  });

  test('a wrong value and too many combinations are refused at the place', () => {
    expect(() => typesOf({ 'cmake-variants.yaml': variants.replace(': static', ': both') })).toThrow(
      ':10: `link.choices.no.linkage` must be "static" or "shared", not "both".',
    );
    const many = Array.from({ length: 40 }, (_, index) => `s${index}: { choices: { a: {}, b: {} } }`).join('\n');
    expect(() => typesOf({ 'cmake-variants.yaml': many })).toThrow(/:13: .* past 4096 combinations/);
  });
});
