// `npm run bench [-- name…]`. doc/performance.md has the method.
import { execFileSync } from 'node:child_process';
import os from 'node:os';
import { alignColumns } from '../../src/editor/editor';
import { flood, nothingToDo } from './building';
import { graph } from './graph';
import { impact } from './impact';
import type { Figure } from './measure';
import { startUp } from './start-up';
import { tests } from './tests';
import { tree } from './tree';

const BENCHMARKS = { startUp, flood, nothingToDo, tree, impact, graph, tests };

// The `neovim` package takes over `console`.
const print = (text) => process.stdout.write(`${text}\n`);
const versionOf = (program) => execFileSync(program, ['--version'], { encoding: 'utf8' }).split('\n')[0];
const isMissed = ({ value, limit = Infinity, missesOther = false }: Figure) => value > limit || missesOther;

function row(figure: Figure) {
  const { name, value, unit, limit, detail = '' } = figure;
  const verdict = limit === undefined ? '' : `${isMissed(figure) ? 'MISSED' : 'met'} (${limit} ${unit})`;
  return [name.padEnd(64), `${value.toFixed(2)} ${unit}`.padStart(10), verdict.padEnd(16), detail];
}

async function main() {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
  const unknown = names.find((name) => !(name in BENCHMARKS));
  if (unknown) throw new Error(`No benchmark "${unknown}". There are: ${Object.keys(BENCHMARKS).join(', ')}.`);
  const tools = [process.env.CMAKE_PILOT_TEST_NVIM ?? 'nvim', 'cmake'].map(versionOf);
  print([...tools, `Node ${process.version}`, `${os.availableParallelism()} × ${os.cpus()[0].model}`].join(', '));
  for (const name of names) {
    const figures: Figure[] = await BENCHMARKS[name]();
    print(alignColumns(figures.map(row)).join('\n'));
    if (figures.some(isMissed)) process.exitCode = 1;
  }
}

main().catch((error) => {
  print(error.stack);
  process.exit(2);
});
