import * as z from 'zod';

export const taskOptions = z.strictObject({
  output: z
    .enum(['output', 'quickfix', 'terminal', 'split', 'float', 'none'])
    .default('output')
    .describe('Where a task or |:PilotSh| prints, unless it names a place.'),
});
