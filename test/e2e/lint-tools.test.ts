import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { startEditor } from '../support/editor';
import { locations, setText } from '../support/lint';
import { needs } from '../support/needs';
import { makeProject } from '../support/project';

needs('shellcheck')(
  'shellcheck checks unsaved text, follows a relative source, and counts columns in bytes',
  async () => {
    const folder = makeProject({ 'a b/run.sh': '#!/bin/sh\n', 'a b/lib.sh': 'known=1\n' });
    const editor = await startEditor(folder);
    await editor.edit('a b/run.sh');
    await setText(editor, '#!/bin/sh', '. ./lib.sh', '\techo "é $known $unknown"');
    await editor.succeed('PilotLint');
    expect(await locations(editor)).toEqual(['3:18 W unknown is referenced but not assigned. [SC2154]']);
    expect(await editor.diagnostics()).toMatchObject([{ file: folder.path('a b/run.sh'), line: 3, severity: 'WARN' }]);
    expect(readdirSync(folder.path('a b'))).toEqual(['lib.sh', 'run.sh']);
  },
);
