// Builds the command, the library and the worker into dist/.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

// Chunks are named by their content. A plain build keeps the old ones, since a running command may yet load them.
if (process.argv.includes('--clean')) rmSync('dist', { recursive: true, force: true });

await build({
  entryPoints: { khflow: 'src/cli/main.ts', index: 'src/index.ts', worker: 'workers/task.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  format: 'esm',
  logLevel: 'warning',
});
