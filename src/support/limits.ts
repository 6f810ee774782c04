/**
 * The memory budget and the deadline of the work that this thread is doing. Long computations call `checkLimits` now
 * and then, and before each large allocation, so that they stop with a message instead of being killed.
 */
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { KhflowError, timeoutError } from './errors.js';
import { formatBytes } from './units.js';

export interface Limits {
  /** The most resident memory of the whole process, in bytes. */
  memory?: number;
  /** When to give up, as `Date.now()` tells the time. */
  deadline?: number;
}

/** Asking for the resident size is a system call, so it is asked only this often, or after so much allocation. */
const MILLISECONDS_BETWEEN_LOOKS = 15;
const BYTES_BETWEEN_LOOKS = 2 ** 22;

/** Garbage may pass the budget by this factor. Otherwise work that only just fits would do little but collect it. */
const GARBAGE_ALLOWANCE = 1.06;

let current: Limits = {};
let nextLook = 0;
let bytesSinceLook = 0;
let collector: (() => void) | undefined;

/** Runs synchronous work under limits. */
export function withLimits<T>(limits: Limits, work: () => T): T {
  const outer = current;
  current = limits;
  try {
    return work();
  } finally {
    current = outer;
  }
}

/** Frees what this thread no longer uses. V8 does not know the budget, and may otherwise keep garbage past it. */
export function collectGarbage(): void {
  if (collector === undefined) {
    setFlagsFromString('--expose-gc');
    collector = runInNewContext('gc') as () => void;
  }
  // Buffers are released in the background after one collection, and the next waits for that.
  collector();
  collector();
}

/** Throws if the deadline has passed, or if the process with `comingBytes` more would be over its budget. */
export function checkLimits(comingBytes = 0): void {
  const { memory, deadline } = current;
  if (memory === undefined && deadline === undefined) return;
  const now = Date.now();
  if (deadline !== undefined && now > deadline) throw timeoutError();
  if (memory === undefined || (now < nextLook && (bytesSinceLook += comingBytes) < BYTES_BETWEEN_LOOKS)) return;
  bytesSinceLook = 0;
  nextLook = now + MILLISECONDS_BETWEEN_LOOKS;
  if (process.memoryUsage.rss() + comingBytes <= GARBAGE_ALLOWANCE * memory) return;
  collectGarbage();
  if (process.memoryUsage.rss() + comingBytes <= memory) return;
  throw new KhflowError('memory', `It needs more than the memory budget of ${formatBytes(memory)}.`);
}
