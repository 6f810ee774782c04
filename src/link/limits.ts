/** How large a link may be. Each limit is checked before the memory for the link is taken. */
import { inputError } from '../support/errors.js';

export const MAX_CROSSINGS = 10_000;
export const MAX_COMPONENTS = 10_000;
export const MAX_NESTING = 100;
export const MAX_TEXT_LENGTH = 1_000_000;

/** The most numbers, words and lists in one text. A PD code has five for each crossing. */
export const MAX_TERMS = 10 * MAX_CROSSINGS;

/** The most crossings and components that all the steps of one expression may copy. */
export const MAX_COPIED = 100 * MAX_CROSSINGS;

export function checkSize(crossings: number, components = 1): void {
  if (crossings > MAX_CROSSINGS) {
    throw inputError(`The link has ${crossings} crossings or more, and the limit is ${MAX_CROSSINGS}.`);
  }
  if (components > MAX_COMPONENTS) {
    throw inputError(`The link has ${components} components or more, and the limit is ${MAX_COMPONENTS}.`);
  }
}
