import * as z from 'zod';

export const testOptions = z.strictObject({
  list_args: z.array(z.string()).default([]).describe('Added to ctest when it lists the tests.'),
});
