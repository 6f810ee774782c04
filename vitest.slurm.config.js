// The tests that need Slurm. test/slurm/run.sh starts one and runs them.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/**/*.slurm.ts'], testTimeout: 90_000 },
});
