import * as z from 'zod';
import { action, actions } from './keys';

export const treeOptions = z.strictObject({
  side: z.enum(['left', 'right']).default('left').describe('Where the sidebar opens.'),
  width: z.int().min(10).default(36).describe('Columns of the sidebar.'),
  keys: actions({
    close: action(['q'], 'Close the sidebar'),
    help: action(['g?'], 'List the keys'),
  }),
});
