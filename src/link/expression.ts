import { inputError, type KhflowError } from '../support/errors.js';

/** The syntax that link notations share: integers, and bracketed lists that may follow a name. */
export type Expression = Integer | List;

export interface Integer {
  readonly kind: 'integer';
  readonly value: number;
  /** Where it starts in the text, from 0. */
  readonly offset: number;
}

export interface List {
  readonly kind: 'list';
  /** The name before the opening bracket, as written; empty if there is none. */
  readonly head: string;
  readonly items: readonly Expression[];
  readonly offset: number;
}

const MAX_NESTING = 100;
const CLOSING: Readonly<Record<string, string | undefined>> = { '[': ']', '(': ')', '{': '}' };

/** An input error that quotes the text from `offset` on. */
export function errorAt(text: string, offset: number, cause: string): KhflowError {
  if (offset >= text.length) return inputError(`At the end of the link: ${cause}.`);
  const excerpt = text.slice(offset, offset + 20).replace(/[\s\p{Cc}]+/gu, ' ');
  return inputError(`At character ${offset + 1} ("${excerpt}${offset + 20 < text.length ? '…' : ''}"): ${cause}.`);
}

/** Reads the whole text as one expression. */
export function parseExpression(text: string): Expression {
  let offset = 0;

  /** Consumes a match of a sticky pattern, if there is one, with the space after it. */
  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = offset;
    const token = pattern.exec(text)?.[0];
    offset += token?.length ?? 0;
    while (/\s/.test(text.charAt(offset))) offset++;
    return token;
  }

  function expression(depth: number): Expression {
    const start = offset;
    const digits = take(/[-+]?\d+/y);
    if (digits !== undefined) {
      const value = Number(digits);
      if (!Number.isSafeInteger(value)) throw errorAt(text, start, 'this number is too large');
      return { kind: 'integer', value, offset: start };
    }
    const head = take(/[A-Za-z]+/y) ?? '';
    const opened = offset;
    const opening = take(/[[({]/y);
    if (opening === undefined) throw errorAt(text, start, 'expected a whole number or a list in brackets');
    if (depth === MAX_NESTING) throw errorAt(text, opened, `brackets are nested more than ${MAX_NESTING} deep`);
    const closing = CLOSING[opening];
    const items: Expression[] = [];
    while (offset < text.length && text[offset] !== closing) {
      items.push(expression(depth + 1));
      if (take(/,/y) === undefined) break;
    }
    if (text[offset] !== closing) {
      throw errorAt(text, offset, `expected "," or the "${closing}" that closes character ${opened + 1}`);
    }
    take(/./y);
    return { kind: 'list', head, items, offset: start };
  }

  take(/\s*/y);
  const result = expression(0);
  if (offset < text.length) throw errorAt(text, offset, 'the link is complete, but more text follows');
  return result;
}
