import { expect, test } from 'vitest';
import { startEditor } from '../support/editor';
import { scriptedProject } from '../support/scripted-project';

const UNUSUAL = `
  vim.cmd('set nohidden autochdir cmdheight=0 splitkeep=screen noequalalways laststatus=3')
  pcall(vim.cmd, 'set winborder=double')
  vim.api.nvim_create_autocmd('FileType', { pattern = 'cmake-pilot-*', callback = function(event)
    for _, window in ipairs(vim.fn.win_findbuf(event.buf)) do vim.wo[window].winfixbuf = true end
  end })`;

test.each(['split', 'float'])('output in a %s and jumps work under unusual editor options', async (layout) => {
  const project = scriptedProject('seq 100; cat word; echo "$PWD/sub/bad.c:2:1: error: broken"; exit 1', {
    'sub/bad.c': '\n\n',
    word: 'first\n',
  });
  const editor = await startEditor(project, { options: { save_before_build: false, output: { layout } } });
  await editor.lua(UNUSUAL);
  await editor.edit('word');
  await editor.fail('CMakeBuild job');
  project.write({ word: 'second\n' });
  await editor.fail('CMakeBuild job');
  const output = await editor.window('cmake-pilot-output');
  expect(output?.text).toContain('second');

  await editor.edit('job.sh');
  await editor.lua("vim.fn.append(0, '# unsaved')");
  await editor.lua("vim.api.nvim_set_current_win(...); vim.fn.search('bad.c:2', 'bw')", output?.id);
  await editor.keys('<CR>');
  await expect.poll(() => editor.cursor()).toMatchObject({ file: project.path('sub/bad.c'), line: 2 });
  expect(await editor.lua("return vim.fn.getbufinfo('job.sh')[1]")).toMatchObject({ changed: 1, hidden: 0 });
  await editor.fail('CMakeBuild job');
  expect((await editor.quickfix())[0].file).toBe(project.path('sub/bad.c'));
});
