import { expect, test } from 'vitest';
import { readConfigureTrace } from '../../../src/cmake/timings/configure-trace';
import { lastBuildSteps } from '../../../src/cmake/timings/ninja-log';

const log = (version, rows) =>
  [
    `# ninja log v${version}`,
    ...rows.map(([start, end, time, ...rest]) => [start, end, time * 1e6, ...rest].join('\t')),
  ].join('\n');

test('a later build is told from an earlier one, even when its times go on rising', () => {
  const rows = [
    [0, 100, 1100, 'old.o', 'a'],
    [0, 300, 9300, 'new.o', 'b'],
    [300, 400, 9400, 'gen.h', 'c'],
    [300, 400, 9400, '/build/gen.h', 'c'],
    [400, 450, 0, 'CMakeFiles/check', 'd'],
  ];
  expect(lastBuildSteps(log(5, rows))).toEqual([
    { outputs: ['new.o'], start: 0, end: 300 },
    { outputs: ['gen.h', '/build/gen.h'], start: 300, end: 400 },
    { outputs: ['CMakeFiles/check'], start: 400, end: 450 },
  ]);
});

test("from version 6 on, a row's time is when its step began; other versions are refused", () => {
  const rows = [
    [0, 5000, 9000, 'slow.o', 'b'],
    [0, 100, 8000, 'old.o', 'a'],
  ];
  expect(lastBuildSteps(log(6, rows))).toMatchObject([{ outputs: ['slow.o'] }]);
  expect(() => lastBuildSteps(log(9, rows))).toThrow('versions 5 to 7');
});

test("a call's own time leaves out what it calls, and recursion counts once", async () => {
  const begin = (name, ts) => ({ ph: 'B', ts, name, args: { location: `/p/${name}.cmake:3`, functionArgs: '' } });
  const end = (ts) => ({ ph: 'E', ts });
  const trace = [begin('outer', 0), begin('outer', 1000), begin('inner', 2000), end(7000), end(8000), end(10000)];
  expect(await readConfigureTrace(JSON.stringify(trace))).toMatchObject([
    { command: 'outer', calls: 2, total: 10, own: 5, place: { file: '/p/outer.cmake', line: 3 } },
    { command: 'inner', calls: 1, total: 5, own: 5 },
  ]);
});
