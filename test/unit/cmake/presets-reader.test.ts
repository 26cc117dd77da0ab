import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { expect, test } from 'vitest';
import { PresetReader } from '../../../src/cmake/presets';
import { newestSchema, presetProject } from './presets-project';

const fileWith = (preset: object, version = 3) => ({ version, configurePresets: [{ name: 'a', ...preset }] });

test('asks nothing of CMake without presets files', async () => {
  const project = presetProject({});
  expect(await project.read()).toBeUndefined();
  expect(project.asked).toEqual([]);
});

test('keeps its answer until a file, a variable in use or CMake changes', async () => {
  const project = presetProject({ 'CMakePresets.json': fileWith({ binaryDir: 'b-$env{USED}' }) });
  const [first, overlapping] = await Promise.all([project.read({ USED: '1' }), project.read({ USED: '1' })]);
  expect(overlapping).toBe(first);
  project.asked.length = 0;
  expect(await project.read({ USED: '1', OTHER: 'x' })).toBe(first);
  expect(project.asked).toEqual([]);

  expect(await project.read({ USED: '1' }, 'another')).not.toBe(first);
  expect((await project.read({ USED: '2' }, 'another'))?.configure[0].binaryDir).toBe(`${project.dir}/b-2`);
  await project.read();
  project.write('CMakeUserPresets.json', fileWith({ name: 'mine' }));
  expect((await project.read())?.configure.map(({ name }) => name)).toEqual(['mine', 'a']);
  for (const name of ['CMakePresets.json', 'CMakeUserPresets.json']) rmSync(`${project.dir}/${name}`);
  expect(await project.read()).toBeUndefined();
});

test('follows a variable that only a condition uses', async () => {
  const condition = { type: 'equals', lhs: '$penv{CI}', rhs: 'yes' };
  const project = presetProject({ 'CMakePresets.json': fileWith({ condition }) });
  expect((await project.read())?.configure).toEqual([]);
  expect((await project.read({ CI: 'yes' }))?.configure).toHaveLength(1);
});

test.runIf(newestSchema >= 4)('sees an edit to an included file', async () => {
  const project = presetProject({
    'CMakePresets.json': { version: 4, include: ['sub/p.json'] },
    'sub/p.json': fileWith({}),
  });
  expect((await project.read())?.files).toEqual([`${project.dir}/CMakePresets.json`, `${project.dir}/sub/p.json`]);
  project.write('sub/p.json', fileWith({ name: 'b' }));
  expect((await project.read())?.configure).toMatchObject([{ name: 'b' }]);
});

test.runIf(newestSchema >= 6)('resolves the fields of every kind of preset', async () => {
  const steps = [
    { type: 'configure', name: 'a' },
    { type: 'package', name: 'p' },
  ];
  const base = { name: 'base', hidden: true, displayName: 'Base', configurePreset: 'a' };
  const project = presetProject({
    'CMakePresets.json': {
      ...fileWith({ toolchainFile: '${presetName}.cmake', environment: { WHO: '${presetName}$env{toString}' } }, 6),
      buildPresets: [
        { ...base, targets: '${presetName}-app', jobs: 3, nativeToolOptions: ['-k${dollar}'], configuration: 'Debug' },
        { name: 'b', inherits: 'base', targets: [], jobs: 0 },
      ],
      testPresets: [
        { ...base, filter: { exclude: { label: 'slow' } }, execution: { jobs: 2 } },
        { name: 'quick', inherits: 'base', filter: {}, execution: { timeout: 5 } },
        { name: 'whole', configurePreset: 'a', filter: { include: {} }, inheritConfigureEnvironment: false },
      ],
      packagePresets: [{ name: 'p', configurePreset: 'a', configurations: ['Release'] }],
      workflowPresets: [{ name: 'w', displayName: 'All', steps }],
    },
  });
  const of = (name: string) => ({ name, configurePreset: 'a', environment: { WHO: name } });
  expect(await project.read()).toEqual({
    files: [`${project.dir}/CMakePresets.json`],
    configure: [
      {
        name: 'a',
        cacheVariables: { CMAKE_TOOLCHAIN_FILE: 'a.cmake' },
        environment: { WHO: 'a' },
      },
    ],
    build: [{ ...of('b'), targets: ['b-app'], jobs: 0, nativeToolOptions: ['-k$'], configuration: 'Debug' }],
    test: [
      { ...of('quick'), hasFilter: true, jobs: 2 },
      { ...of('whole'), hasFilter: false, environment: {} },
    ],
    package: [{ ...of('p'), configurations: ['Release'] }],
    workflow: [{ name: 'w', displayName: 'All', steps }],
  });
});

/** Reads files of a schema that the CMake on PATH may not know, with the listing that a newer one prints. */
async function readListed(files: Record<string, object>, stdout: string) {
  const { dir } = presetProject(files);
  return { dir, presets: await new PresetReader(dir).read({}, async () => ({ ok: true, stdout, stderr: '' }), '') };
}

test.each([
  { defining: 11, using: 11, folder: '' },
  { defining: 11, using: 12, folder: '' },
  { defining: 12, using: 11, folder: '/$env{x}' },
  { defining: 12, using: 12, folder: '/$env{x}' },
])('an inherited ${fileDir} from schema $defining in schema $using', async ({ defining, using, folder }) => {
  const base = {
    name: 'base',
    binaryDir: '${fileDir}/out',
    environment: { AT: '${fileDir}' },
    warnings: { author: true },
  };
  const { dir, presets } = await readListed(
    {
      'CMakePresets.json': { ...fileWith({ inherits: 'base' }, using), include: ['${dollar}env{x}/p.json'] },
      '$env{x}/p.json': fileWith(base, defining),
    },
    'Available configure presets:\n\n  "a"\n',
  );
  expect(presets?.configure).toMatchObject([{ binaryDir: `${dir}${folder}/out`, environment: { AT: dir + folder } }]);
});

test('empty test jobs mean one for each processor', async () => {
  const execution = { jobs: '', testPassthroughArguments: ['-v'] };
  const { presets } = await readListed(
    { 'CMakePresets.json': { ...fileWith({}, 12), testPresets: [{ name: 't', configurePreset: 'a', execution }] } },
    'Available test presets:\r\n\r\n  "t"\r\n',
  );
  expect(presets?.test[0].jobs).toBe(Math.max(2, availableParallelism()));
});
