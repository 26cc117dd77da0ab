import * as z from 'zod';
import { action, actions } from './keys';

export const treeOptions = z.strictObject({
  side: z.enum(['left', 'right']).default('left').describe('Where the sidebar opens.'),
  width: z.int().min(10).default(36).describe('Columns of the sidebar; never more than half the editor.'),
  keys: actions({
    open: action(['<CR>', '<2-LeftMouse>'], 'Open the file, or fold or unfold'),
    split: action(['s', '<C-x>'], 'Open in a split'),
    vsplit: action(['v', '<C-v>'], 'Open in a vertical split'),
    tab: action(['t', '<C-t>'], 'Open in a new tab page'),
    build: action(['b'], 'Build the target'),
    run: action(['r'], 'Run the target'),
    select: action(['<Tab>', '.'], 'Select the target'),
    definition: action(['gd'], "Go to the target's definition"),
    expand: action(['l', 'zo'], 'Unfold'),
    collapse: action(['h', 'zc'], 'Fold, or go to the parent'),
    expand_all: action(['zR'], 'Unfold everything'),
    collapse_all: action(['zM'], 'Fold everything'),
    click: action(['<LeftRelease>'], 'Fold or unfold the arrow under the mouse'),
    refresh: action(['R'], 'Reload, and configure if needed'),
    close: action(['q'], 'Close the sidebar'),
    help: action(['g?'], 'List the keys'),
  }),
});
