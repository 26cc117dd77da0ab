import { expect, test } from 'vitest';
import { refusalOf } from '../../../src/cmake/presets/faults/refusal';
import { PresetFiles } from '../../../src/cmake/presets/files';
import { presetProject } from './presets-project';

const times = (count: number, item: (index: number) => string) => Array.from({ length: count }, (_, at) => item(at));
const projectWith = (presets: string[]) =>
  presetProject({ 'CMakePresets.json': `{"version": 3, "configurePresets": [\n${presets.join(',\n')}]}` });

test('a flood of entries that are no presets is refused without asking CMake', async () => {
  const project = projectWith(['{"name": "a"}', ...times(130_000, () => '1')]);
  await expect(project.read()).rejects.toThrow(/:3: 130000 presets are not objects with a "name"/);
  expect(project.asked).toEqual([]);
});

// A search that goes over everything again for each entry would need minutes for one of these.
test.each([
  [
    'unknown fields, each of which CMake names',
    times(16_000, (at) => `{"name":"p${at}","x":1}`),
    times(16_000, (at) => `Invalid extra field "x" in Preset "p${at}"`).join('\n'),
    /:2: Invalid extra field[^]*\(unknown field "x"\)$/,
  ],
  [
    'wrong variables',
    [`{"name":"a","cacheVariables":{${times(40_000, (at) => `"${at}v":1`)}}}`],
    'Invalid CMake variable definition',
    /:2: .*"0v"/,
  ],
  [
    'heirs of a missing preset',
    times(12_000, (at) => `{"name":"p${at}","inherits":"p${at - 1}"}`),
    'Invalid preset',
    /:2: .*no configure preset "p-1"/,
  ],
])('the first fault is found in a flood of %s', (_name, presets, said, message) => {
  expect(refusalOf(new PresetFiles(projectWith(presets).dir, {}), said).message).toMatch(message);
});
