import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { PresetReader } from '../../../src/cmake/presets';

const [major, minor] = /(\d+)\.(\d+)/
  .exec(spawnSync('cmake', ['--version']).stdout.toString())!
  .slice(1)
  .map(Number);
const SCHEMA_RELEASES = [319, 320, 321, 323, 324, 325, 327, 328, 330, 331, 403, 404];

/** The newest schema version that the CMake on PATH knows. */
export const newestSchema = SCHEMA_RELEASES.filter((release) => release <= major * 100 + minor).length;

/** A directory with these files, and a reader that asks the real CMake. Objects are written as JSON. */
export function presetProject(files: Record<string, string | object>) {
  const parent = realpathSync(mkdtempSync(path.join(tmpdir(), 'presets-')));
  onTestFinished(() => rmSync(parent, { recursive: true, force: true }));
  const dir = path.join(parent, 'my project');
  mkdirSync(dir);
  const write = (name: string, content: string | object) => {
    mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
    writeFileSync(path.join(dir, name), isRaw ? content : JSON.stringify(content, null, 2));
  };
  for (const [name, content] of Object.entries(files)) write(name, content);

  const run = (program: string, args: string[], env: Record<string, string> = {}) => {
    const options = { cwd: dir, env: { PATH: process.env.PATH, ...env }, encoding: 'utf8' } as const;
    const { status, stdout, stderr } = spawnSync(program, args, options);
    return { ok: status === 0, stdout, stderr };
  };
  const reader = new PresetReader(dir);
  const asked: string[][] = [];
  const read = (env: Record<string, string> = {}, cmakeKey = 'cmake') =>
    reader.read(env, async (args) => (asked.push(args), run('cmake', args, env)), cmakeKey);
  return { dir, write, run, read, asked };
}
