/** How much of the machine a run may use when the user does not say. */
import { availableParallelism, totalmem } from 'node:os';

export function defaultThreads(): number {
  return availableParallelism();
}

export function defaultMemory(): number {
  return Math.floor(0.8 * totalmem());
}
