import { expect, test } from 'vitest';
import { startEditor } from '../support/editor';
import { makeProject } from '../support/project';
import { ECHO_ARGUMENTS, printed, taskNames } from '../support/tasks';

test('greyjoy.json gives lists and shell lines, whose arguments stay whole', async () => {
  const tasks = { list: ['./echo', 'a b'], line: './echo one | cat; ./echo', broken: 'cc -c bad.c' };
  const project = makeProject({
    'greyjoy.json': JSON.stringify(tasks),
    echo: ECHO_ARGUMENTS,
    'bad.c': '\nint x = y;\n',
  });
  const editor = await startEditor(project);
  expect(await taskNames(editor, 'greyjoy')).toEqual(['list', 'line', 'broken']);
  await editor.succeed('PilotTask start greyjoy list --flag');
  await printed(editor, '<a b>\n<--flag>');
  await editor.succeed("PilotTask start greyjoy line $HOME;\\ it's");
  await printed(editor, "<one>\n<$HOME; it's>");
  expect(await editor.fail('PilotTask start greyjoy broken')).toContain('bad.c:2');
  expect(await editor.quickfix()).toMatchObject([{ file: project.path('bad.c'), line: 2 }]);
});
