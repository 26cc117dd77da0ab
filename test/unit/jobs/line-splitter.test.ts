import { expect, test } from 'vitest';
import { LineSplitter, MAX_LINE_LENGTH } from '../../../src/jobs/line-splitter';

function split(bytes: Buffer, chunkSize: number) {
  const splitter = new LineSplitter();
  const lines = [];
  for (let at = 0; at < bytes.length; at += chunkSize) lines.push(...splitter.push(bytes.subarray(at, at + chunkSize)));
  return [...lines, ...splitter.end()];
}

test.for([1, 2, 3, 7, 1000])('chunks of %i bytes give the same lines', (size) => {
  const bytes = Buffer.concat([
    Buffer.from('größe 日本 😀\r\n\n10%\r50%\rdone\r\r\nbad '),
    Buffer.of(0xe9),
    Buffer.from(' end'),
  ]);
  expect(split(bytes, size)).toEqual(['größe 日本 😀', '', 'done', 'bad \uFFFD end']);
});

test.for([1000, 1_000_000])('an overlong line is cut and marked, in chunks of %i bytes', (size) => {
  expect(split(Buffer.from(`${'x'.repeat(200_000)}\nnext\n`), size)).toEqual([
    `${'x'.repeat(MAX_LINE_LENGTH)} [line cut; the log has all of it]`,
    'next',
  ]);
});
