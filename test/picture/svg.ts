import type { Cell, Screen } from '../support/screen';

const [WIDTH, HEIGHT, MARGIN] = [8.4, 18, 8];

const colour = (rgb: number) => `#${rgb.toString(16).padStart(6, '0')}`;
const escape = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const x = (column: number) => +(MARGIN + column * WIDTH).toFixed(1);

function runsOf(row: Cell[]) {
  const runs = [];
  row.forEach(({ text, highlight }, column) => {
    if (runs.at(-1)?.highlight !== highlight) runs.push({ highlight, column, texts: [] });
    runs.at(-1).texts.push(text);
  });
  return runs;
}

/** Draws a screen cell by cell, so that it lines up in any font. */
export function toSvg({ cells, highlights }: Screen) {
  const base = highlights.get(0);
  const shapes = cells.flatMap((row, line) =>
    runsOf(row).flatMap(({ highlight, column, texts }) => {
      const look = { ...base, ...highlights.get(highlight) };
      const [ink, paper] = look.reverse ? [look.background, look.foreground] : [look.foreground, look.background];
      const y = MARGIN + line * HEIGHT;
      const size = `width="${(texts.length * WIDTH + 0.4).toFixed(1)}" height="${HEIGHT}"`;
      const words = [...texts.join('').matchAll(/\S+/g)].map(({ 0: word, index }) => {
        const place = `x="${x(column + index)}" y="${y + 14}" textLength="${(word.length * WIDTH).toFixed(1)}"`;
        return `<text ${place} fill="${colour(ink)}"${look.bold ? ' font-weight="bold"' : ''}>${escape(word)}</text>`;
      });
      const box = `<rect x="${x(column)}" y="${y}" ${size} fill="${colour(paper)}"/>`;
      return paper === base.background ? words : [box, ...words];
    }),
  );
  const size = `width="${x(cells[0].length) + MARGIN}" height="${cells.length * HEIGHT + 2 * MARGIN}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">`,
    `<rect ${size} rx="6" fill="${colour(base.background)}"/>`,
    ...shapes,
    '</svg>\n',
  ].join('\n');
}
