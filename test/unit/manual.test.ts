import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startEditor } from '../support/editor';
import { makeProject } from '../support/project';

const manual = readFileSync('doc/cmake-pilot.txt', 'utf8');

test('the manual has each tag once, and its links and public functions lead to a tag', async () => {
  const folder = makeProject({ 'doc/cmake-pilot.txt': manual });
  const editor = await startEditor(folder);
  // :helptags raises an error for a duplicate.
  const tags = new Set<string>(
    await editor.lua(`vim.cmd.helptags('doc')
      local names = {}
      for _, file in ipairs({ 'doc/tags', vim.env.VIMRUNTIME .. '/doc/tags' }) do
        for line in io.lines(file) do
          table.insert(names, line:match('^[^\\t]+'))
        end
      end
      return names`),
  );

  const links = manual.match(/(?<=(?:^|[\s(])\|)[^\s|]+(?=\|)/gm) ?? [];
  expect(links).toContain(':CMakeBuild');
  expect(links.filter((link) => !tags.has(link))).toEqual([]);

  const functions: string[] = await editor.lua("return vim.tbl_keys(require('cmake-pilot'))");
  expect(functions).toContain('setup');
  expect(functions.filter((name) => !tags.has(`cmake-pilot.${name}()`))).toEqual([]);
});

test('the manual fits in 78 columns', () => {
  expect(manual.split('\n').filter((line) => line.length > 78)).toEqual([]);
});
