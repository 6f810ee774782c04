/** Settings of V8's optimising compiler. They hold for the whole process, and change no result. */
import { setFlagsFromString } from 'node:v8';

/**
 * The V8 of Node.js 20 and 22 optimises a function long before that pays; that of Node.js 26 gains nothing by waiting.
 * The flags go by the version, since V8 complains of one that it does not know.
 */
const PATIENCE: Partial<Record<string, string>> = {
  '11.3': '--interrupt-budget=500000',
  '12.4': '--invocation-count-for-turbofan=10000',
};

let isThrifty = false;

/**
 * On a link of a few seconds V8 would spend half of them compiling. With less inlining, long runs are no slower. Brief work
 * does without, since after any change of a flag Node.js loads its own modules more slowly.
 */
export function compileThriftily(): void {
  if (isThrifty) return;
  isThrifty = true;
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=300 --no-turbo-loop-peeling');
  const patience = PATIENCE[process.versions.v8.split('.', 2).join('.')];
  if (patience) setFlagsFromString(patience);
}

/** Node.js compiles for all threads on so few. Later threads compile for themselves, or they would crawl while they queue. */
const COMPILING_THREADS = 4;

export function prepareForThread(earlierThreads: number): void {
  if (earlierThreads >= COMPILING_THREADS) setFlagsFromString('--no-concurrent-recompilation');
}
