import { UserError } from '../../errors';
import type { Step } from '../../jobs/job';
import { canonicalPath, displayPath } from '../../paths';
import { capitalised, plural } from '../../wording';
import type { StepResult } from './checked-step';

const MAX_CAUSE_LENGTH = 160;

/** The message that ends a chain: which step failed, and its first error. */
export function stepFailure(step: Step, { errors, firstError }: StepResult, root: string): UserError {
  const failed = `${capitalised(step.name)} failed`;
  if (!firstError) return new UserError(failed);
  const { place, source, message } = firstError;
  const isOwn = source === 'cmake-pilot';
  const where =
    place && !isOwn ? `${displayPath(canonicalPath(place.file), root)}${place.line ? `:${place.line}` : ''}: ` : '';
  const [line = ''] = message.split('\n', 1);
  const cause = line.length > MAX_CAUSE_LENGTH ? `${line.slice(0, MAX_CAUSE_LENGTH).replace(/ \S*$/, '')}…` : line;
  return new UserError(`${failed}${errors > 1 ? ` with ${plural(errors, 'error')}` : ''}: ${where}${cause}`);
}
