import * as z from 'zod';
import { hasCode, messageOf, UserError } from '../../errors';
import { INTERPRETED } from '../../interpreted';
import { readRegularFile } from '../../regular-file';

const SMALL_FILE = 50_000;

/** A file that an index leads to is gone, usually because CMake has just written a newer reply. */
export class MissingReplyFile extends UserError {}

function describeFault(file: string, fault: string): string {
  return `CMake's reply file ${file} ${fault}. Run :CMakeConfigure! to write it again.`;
}

/** Synchronous, as that is several times quicker for thousands of small files. */
export function readReplyFile<Schema extends z.ZodType>(file: string, schema: Schema): z.input<Schema> {
  let text: string, json: unknown;
  try {
    text = readRegularFile(file);
    json = JSON.parse(text);
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR')) throw new MissingReplyFile(describeFault(file, 'is missing'));
    const fault = error instanceof SyntaxError ? 'is truncated or is not JSON' : `cannot be read (${messageOf(error)})`;
    throw new UserError(describeFault(file, fault));
  }
  // Unlike parsing, validating makes no copy.
  if (z.validate(schema, json, text.length < SMALL_FILE ? INTERPRETED : undefined)) return json;
  const issue = schema.safeParse(json).error?.issues[0];
  const detail = issue ? ` (${issue.path.join('.') || 'top level'}: ${issue.message})` : '';
  throw new UserError(describeFault(file, `is not valid${detail}`));
}
