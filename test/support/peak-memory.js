// Preloaded with --import. It prints the peak resident size of the process as that ends.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) process.on('exit', () => writeSync(2, `peak: ${process.resourceUsage().maxRSS} KiB\n`));
