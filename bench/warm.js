// Times the library in a warm process: `node warm.js <link>...` prints the seconds for one pass over the links.
import { compute } from '../dist/index.js';

const WARM_UP_PASSES = 3;
const TIMED_PASSES = 5;

async function passes(count) {
  const began = performance.now();
  for (let pass = 0; pass < count; pass++)
    for (const link of process.argv.slice(2)) await compute(link, { threads: 1 });
  return (performance.now() - began) / 1000 / count;
}

await passes(WARM_UP_PASSES);
console.log(`seconds: ${(await passes(TIMED_PASSES)).toFixed(6)}`);
