import path from 'node:path';
import { writeLargeProject } from '../../scripts/projects/large.mjs';
import { GraphPage, launchChromium } from '../support/browser';
import { BenchEditor, type Figure, keyFigure, median, quantile, temporaryDirectory, timed } from './measure';

/** Two frames of a 60 Hz screen, and a little for the clock. */
const FRAME_LIMIT_MS = 34;
const MOVES = 150;

/** The times between frames while the mouse drags the graph around. */
async function panning({ page }: GraphPage, name: string): Promise<Figure> {
  await page.mouse.move(240, 60);
  await page.mouse.down();
  await page.mouse.move(260, 80);
  await page.evaluate(`window.times = [];
    (function note(time) { times.push(time); window.request = requestAnimationFrame(note); })(performance.now())`);
  await page.mouse.move(700, 400, { steps: MOVES / 2 });
  await page.mouse.move(240, 60, { steps: MOVES / 2 });
  const times: number[] = await page.evaluate('cancelAnimationFrame(request), times.slice(1)');
  await page.mouse.up();
  const frames = times.slice(1).map((time, index) => time - times[index]);
  const detail = `median ${median(frames).toFixed(1)} ms, of ${frames.length} frames without a GPU`;
  return {
    name: `Frame time (95%), panning ${name}`,
    value: quantile(frames, 0.95),
    unit: 'ms',
    limit: FRAME_LIMIT_MS,
    detail,
  };
}

export async function graph(): Promise<Figure[]> {
  const root = temporaryDirectory();
  writeLargeProject(root);
  const editor = await BenchEditor.open(root);
  await editor.time('CMakeConfigure');
  const delays: number[] = [];
  const writing = await editor.pressingKeys(delays, () => editor.time('CMakeGraph --html=graph.html'));
  const why = await editor.time('CMakeWhy test49 lib0');
  await editor.quit();

  const browser = await launchChromium();
  try {
    const page = await GraphPage.open(browser, path.join(root, 'graph.html'), { recordsLabels: false });
    const settling = await timed(() => page.settled());
    const whole = await panning(page, 'all 2,000 targets');
    for (let step = 0; step < 7; step++) await page.page.keyboard.press('+');
    await page.settled();
    return [
      { name: 'Writing the graph of 2,000 targets', value: writing, unit: 'ms' },
      keyFigure('while it is written', delays),
      { name: ':CMakeWhy among them', value: why, unit: 'ms' },
      { name: 'Their layout coming to rest', value: settling, unit: 'ms' },
      whole,
      await panning(page, 'them zoomed in'),
    ];
  } finally {
    await browser.close();
  }
}
