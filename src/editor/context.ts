import * as z from 'zod';
import { shellWords } from '../shell-words';

/** Where the user is. */
export const positionSchema = z.object({
  cwd: z.string(),
  /** The current buffer's file, if it has one. */
  file: z.string().optional(),
  /** The project that the current buffer shows, when it is one of the plugin's own. */
  root: z.string().optional(),
});
export type Position = z.infer<typeof positionSchema>;

/** The editor as it was when a command was given. */
export const contextSchema = positionSchema.extend({
  buffer: z.number(),
  window: z.number(),
  line: z.number(),
  /** In bytes, from 1. */
  column: z.number(),
  filetype: z.string(),
  /** 'shell' and 'shellcmdflag', as words. */
  shell: z.string().transform(shellWords),
  /** Sorted, because Lua's order changes from call to call, and what was run with an environment is kept by its text. */
  env: z
    .record(z.string(), z.string())
    .transform((env) => Object.fromEntries(Object.entries(env).sort(([one], [other]) => (one < other ? -1 : 1)))),
  /** The files of modified buffers. */
  unsaved: z.array(z.string()),
});
export type Context = z.infer<typeof contextSchema>;
