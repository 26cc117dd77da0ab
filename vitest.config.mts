import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const TIMEOUT_MS = 120_000;

export default defineConfig({
  test: {
    include: ['test/unit/**/*.test.ts', 'test/e2e/**/*.test.ts'],
    globalSetup: 'scripts/setup/vitest.mjs',
    // Tests mostly wait for other processes, so no core is held back for vitest itself.
    maxWorkers: availableParallelism(),
    testTimeout: TIMEOUT_MS,
    hookTimeout: TIMEOUT_MS,
    expect: { poll: { timeout: TIMEOUT_MS / 4 } },
  },
});
