// Builds the command, the library and the worker into dist/.
import { build } from 'esbuild';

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
