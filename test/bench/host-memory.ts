import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { type BenchEditor, temporaryDirectory } from './measure';

export const MB = 1e6;

export const hostPid = (editor: BenchEditor): Promise<number> =>
  editor.lua("return require('cmake-pilot').status().host_pid");

/** A process's resident memory in MB, now or at its peak. Linux only. */
export function resident(pid: number, field: 'VmRSS' | 'VmHWM' = 'VmRSS') {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  return (Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)[1]) * 1024) / MB;
}

/** Collects twice, because buffers are only freed after the collection that finds them unused. */
const PROBE = `process.on('SIGUSR2', async () => {
  gc();
  await require('node:timers/promises').setTimeout(50);
  gc();
  const { heapUsed, external } = process.memoryUsage();
  const held = { bytes: heapUsed + external, handles: process.getActiveResourcesInfo().length };
  require('node:fs').writeFileSync(__filename + '.json', JSON.stringify(held) + '\\n');
});`;

/** Looks into a host that was started with `env`: what it still holds after a garbage collection. */
export function hostProbe() {
  const script = path.join(temporaryDirectory(), 'probe.cjs');
  writeFileSync(
    script,
    `require('node:v8').setFlagsFromString('--expose-gc');
    const gc = require('node:vm').runInNewContext('gc');
    ${PROBE}`,
  );
  const answer = () => readFileSync(`${script}.json`, 'utf8');
  return {
    env: { NODE_OPTIONS: `--require ${JSON.stringify(script)}` },
    async read(editor: BenchEditor): Promise<{ bytes: number; handles: number }> {
      writeFileSync(`${script}.json`, '');
      process.kill(await hostPid(editor), 'SIGUSR2');
      while (!answer().endsWith('\n')) await delay(10);
      return JSON.parse(answer());
    },
  };
}
