import { inputError } from '../support/errors.js';
import { wholeNumber } from './compute-options.js';

/** A timer cannot be set for much longer, in seconds. */
const LARGEST_COUNT = 2_000_000;

/** Reads the value of a flag that counts something. */
export function count(flag: string): (value: string | string[]) => number {
  return (value) => {
    const number = wholeNumber(flag)(value);
    if (number < 1 || number > LARGEST_COUNT) throw inputError(`--${flag} must be from 1 to ${LARGEST_COUNT}.`);
    return number;
  };
}
