import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { noisyProject, timeFlood, warmEditor, WARNINGS } from './building';
import { hostPid, hostProbe, MB, resident } from './host-memory';
import { type Figure, keyFigure, ratio } from './measure';

const FACTOR = 10;

export async function largeFlood(): Promise<Figure[]> {
  const [small, large] = [await noisyProject(), await noisyProject(FACTOR * WARNINGS)];
  const timeIn = async (root: string, warnings: number, delays: number[]) => {
    const editor = await warmEditor(root);
    return timeFlood(editor, warnings, delays).finally(() => editor.quit());
  };
  const [plain, watched, again]: number[][] = [[], [], []];
  const growth = await ratio('A million lines with 50,000 warnings, against a tenth of it', FACTOR, 3, {
    baseline: () => timeIn(small, WARNINGS, []),
    ours: () => timeIn(large, FACTOR * WARNINGS, plain),
  });
  const editor = await warmEditor(large);
  await editor.lua("vim.cmd('edit src/f0.c | botright copen | wincmd p')");
  const took = await timeFlood(editor, FACTOR * WARNINGS, watched);
  await timeFlood(editor, FACTOR * WARNINGS, again);
  const published = await editor.lua(
    'vim.tbl_map(vim.fn.bufload, vim.api.nvim_list_bufs()) return #vim.diagnostic.get()',
  );
  if (published !== FACTOR * WARNINGS) throw new Error(`With every file read, there are ${published} diagnostics.`);
  await editor.quit();
  return [
    growth,
    keyFigure('during that flood', plain),
    { name: 'The same with the quickfix window and a warned-about file open', value: took, unit: 'ms' },
    keyFigure('with those open', watched),
    keyFigure('when a second flood replaces the first', again),
  ];
}

/** The same 5,000 warnings in ever longer logs, so that only the length differs. */
export async function longLog(): Promise<Figure[]> {
  const root = await noisyProject();
  const file = path.join(root, 'log.txt');
  const log = readFileSync(file, 'utf8');
  const probe = hostProbe();
  const memoryWith = async (copies: number) => {
    // Spreads the warnings over the whole log, since a warning may keep the text around it alive.
    writeFileSync(file, '');
    for (const part of log.split(/(?=^.*: warning: )/m))
      appendFileSync(file, part + part.slice(part.indexOf('\n[') + 1).repeat(copies - 1));
    const editor = await warmEditor(root, { env: probe.env });
    await timeFlood(editor, WARNINGS, []);
    const peak = resident(await hostPid(editor), 'VmHWM');
    const kept = (await probe.read(editor)).bytes / MB;
    await editor.quit();
    return { peak, kept };
  };
  const [short, long, longest] = [await memoryWith(1), await memoryWith(12), await memoryWith(36)];
  const sizes = (kind: 'peak' | 'kept') =>
    `${[short, long, longest].map((memory) => memory[kind].toFixed(1)).join(', ')} MB at 0.1, 1 and 3 million lines`;
  return [
    {
      name: "Host's heap after 3 million lines, against 100,000",
      value: longest.kept / short.kept,
      unit: '×',
      limit: 1.1,
      detail: sizes('kept'),
    },
    // V8 enlarges its nursery during the first few hundred thousand lines.
    {
      name: "Host's peak memory in 3 million lines, against a million",
      value: longest.peak / long.peak,
      unit: '×',
      limit: 1.1,
      detail: sizes('peak'),
    },
  ];
}
