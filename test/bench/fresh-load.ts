// One measurement of the model benchmark, in a process of its own so that nothing is warm. Prints milliseconds.
import { readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { replyDirectory, ReplyReader } from '../../src/cmake/file-api';

const [what, buildDir, before, after] = process.argv.slice(2);
const replyDir = replyDirectory(buildDir);
const reader = new ReplyReader(buildDir);

function showReply(reply: string) {
  rmSync(replyDir, { force: true });
  symlinkSync(reply, replyDir, 'junction');
}

async function main() {
  showReply(before);
  if (what === 'reload') {
    await reader.read();
    showReply(after);
  }
  const start = performance.now();
  if (what === 'parse')
    for (const name of readdirSync(replyDir)) JSON.parse(readFileSync(replyDir + path.sep + name, 'utf8'));
  else if (!(await reader.read())) throw new Error('There is no model.');
  process.stdout.write(String(performance.now() - start));
}

void main();
