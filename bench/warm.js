// Times the library in a warm process: `node warm.js <function> <link>...` prints the seconds for one pass over the links.
import * as khflow from '../dist/index.js';

const [call, ...links] = process.argv.slice(2);
const WARM_UP_SECONDS = 3;
const TIMED_SECONDS = 2;

/** Repeats passes for at least so long, and returns their mean time. */
async function passes(seconds) {
  const began = performance.now();
  const elapsed = () => (performance.now() - began) / 1000;
  let count = 0;
  for (; elapsed() < seconds; count++) for (const link of links) await khflow[call](link, { threads: 1 });
  return elapsed() / count;
}

await passes(WARM_UP_SECONDS);
console.log(`seconds: ${(await passes(TIMED_SECONDS)).toFixed(6)}`);
