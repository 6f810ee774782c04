// Times the library in a warm process: `node warm.js <link>...` prints the seconds for one pass over the links.
import { compute } from '../dist/index.js';

const WARM_UP_SECONDS = 3;
const TIMED_SECONDS = 2;

/** Repeats passes for at least so long, and returns their mean time. */
async function passes(seconds) {
  const began = performance.now();
  const elapsed = () => (performance.now() - began) / 1000;
  let count = 0;
  for (; elapsed() < seconds; count++) for (const link of process.argv.slice(2)) await compute(link, { threads: 1 });
  return elapsed() / count;
}

await passes(WARM_UP_SECONDS);
console.log(`seconds: ${(await passes(TIMED_SECONDS)).toFixed(6)}`);
