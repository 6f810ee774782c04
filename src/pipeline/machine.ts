/** How much of the machine a run may use when the user does not say. */
import { availableParallelism, totalmem } from 'node:os';

export function defaultThreads(): number {
  return availableParallelism();
}

/** A container or a batch job may be allowed less than the machine has. */
export function defaultMemory(): number {
  return Math.floor(0.8 * Math.min(totalmem(), process.constrainedMemory() || Infinity));
}
