import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generatePresetFiles, VARIABLES } from './presets-generator';
import { newestSchema, presetProject } from './presets-project';

const ROUNDS = Number(process.env.CMAKE_PILOT_TEST_PRESET_ROUNDS ?? 6);
const OUTER = { PV_A: 'from outside', PV_C: '${sourceDir}', PV_OUTER: 'outer', PV_FOLDER: 'cmake' };

const CMAKE_LISTS = `cmake_minimum_required(VERSION 3.21)
project(x NONE)
foreach(name CMAKE_BINARY_DIR CMAKE_GENERATOR CMAKE_INSTALL_PREFIX PC_A PC_B PC_C)
  if(DEFINED \${name})
    message(STATUS "\${name}=\${\${name}}")
  endif()
endforeach()
execute_process(COMMAND \${CMAKE_COMMAND} -E environment)
add_custom_target(show ALL \${CMAKE_COMMAND} -E environment)
enable_testing()
add_test(NAME show COMMAND \${CMAKE_COMMAND} -E environment)
`;

function printed(output: string, names: string): Record<string, string> {
  const lines = output.matchAll(new RegExp(`^(?:-- |1: )?(${names})=(.*)$`, 'gm'));
  return Object.fromEntries([...lines].map(([, name, value]) => [name, value]));
}

test.each(Array.from({ length: ROUNDS }, (_, round) => round + 1))('agrees with CMake on seed %i', async (seed) => {
  const project = presetProject({ ...generatePresetFiles(seed, newestSchema), 'CMakeLists.txt': CMAKE_LISTS });
  const presets = (await project.read(OUTER))!;
  const output = (program: string, ...args: string[]) => {
    const { ok, stdout, stderr } = project.run(program, args, OUTER);
    expect(ok, stderr).toBe(true);
    return stdout;
  };
  const expectEnvironment = (stdout: string, preset: { name: string; environment: object }) =>
    expect({ PV_A: OUTER.PV_A, PV_C: OUTER.PV_C, ...preset.environment }, preset.name).toEqual(
      printed(stdout, VARIABLES.join('|')),
    );

  for (const kind of ['configure', 'build', 'test'] as const) {
    const lines = output('cmake', `--list-presets=${kind}`).split('\n');
    expect(
      presets[kind].map(({ name, displayName }) => `  "${name}"${displayName ? ` - ${displayName}` : ''}`),
    ).toEqual(lines.filter((line) => line.startsWith('  "')).map((line) => line.replace(/" +- /, '" - ')));
  }

  for (const preset of presets.configure) {
    const stdout = output('cmake', '--preset', preset.name);
    expectEnvironment(stdout, preset);
    expect({
      CMAKE_BINARY_DIR: preset.binaryDir,
      CMAKE_GENERATOR: preset.generator,
      CMAKE_INSTALL_PREFIX: '/usr/local',
      ...preset.cacheVariables,
    }).toEqual(printed(stdout, 'CMAKE_BINARY_DIR|CMAKE_GENERATOR|CMAKE_INSTALL_PREFIX|PC_.'));

    const isItsOwn = ({ configurePreset }: { configurePreset: string }) => configurePreset === preset.name;
    for (const build of presets.build.filter(isItsOwn)) {
      expectEnvironment(output('cmake', '--build', '--preset', build.name), build);
    }
    for (const tests of presets.test.filter(isItsOwn)) {
      expectEnvironment(output('ctest', '--preset', tests.name, '--verbose'), tests);
    }
    // The next preset may use the same directory with another generator.
    rmSync(`${preset.binaryDir}/CMakeCache.txt`);
  }
});
