import { inputError } from '../support/errors.js';
import { braidClosure, torusLink } from './braid.js';
import { type Diagram, diagramFromPD } from './diagram.js';
import { errorAt, type Expression, type List, parseExpression } from './expression.js';

export interface Link {
  readonly name: string;
  readonly diagram: Diagram;
}

type Notation = (list: List, text: string) => Diagram;

/** The notations, by the name before their opening bracket, in capitals. */
const NOTATIONS = new Map<string, Notation>([
  ['', readPD],
  ['PD', readPD],
  ['BR', readBraid],
  ['T', readTorusLink],
]);

const ADVICE = 'Give a PD code such as PD[X[1,5,2,4],X[3,1,4,6],X[5,3,6,2]], a braid such as BR[2,{1,1,1}], or T(p,q).';

/** Reads `PD[X[…],…]`, a PD code as nested lists or tuples, `BR[n,{…}]` or `T(p,q)`. The text is the link's name. */
export function parseLink(text: string): Link {
  const name = text.trim().replace(/\s+/g, ' ');
  if (name === '') throw inputError(`The link is empty. ${ADVICE}`);
  const head = /^([A-Za-z]*) ?[[({]/.exec(name)?.[1];
  const notation = head === undefined ? undefined : NOTATIONS.get(head.toUpperCase());
  if (notation === undefined) {
    throw inputError(
      `Cannot read ${JSON.stringify(name.length > 40 ? `${name.slice(0, 40)}…` : name)} as a link. ${ADVICE}`,
    );
  }
  // The text opens with a bracket, so it is a list.
  return { name, diagram: notation(parseExpression(text) as List, text) };
}

function readPD(list: List, text: string): Diagram {
  return diagramFromPD(
    list.items.map((item) => {
      if (item.kind !== 'list' || !['', 'X'].includes(item.head.toUpperCase())) {
        throw errorAt(text, item.offset, 'expected a crossing, X[a,b,c,d] or [a,b,c,d]');
      }
      return integers(item.items, text);
    }),
  );
}

function readBraid({ items, offset }: List, text: string): Diagram {
  const [strands, word] = items;
  if (items.length !== 2 || strands.kind !== 'integer' || word.kind !== 'list' || word.head !== '') {
    throw errorAt(text, offset, 'a braid is its number of strands and a list of letters, as in BR[3,{1,-2,1,-2}]');
  }
  return braidClosure(strands.value, integers(word.items, text));
}

function readTorusLink({ items, offset }: List, text: string): Diagram {
  if (items.length !== 2) throw errorAt(text, offset, 'a torus link takes two numbers, as in T(3,4)');
  const [p, q] = integers(items, text);
  return torusLink(p, q);
}

function integers(items: readonly Expression[], text: string): number[] {
  return items.map((item) => {
    if (item.kind !== 'integer') throw errorAt(text, item.offset, 'expected a whole number');
    return item.value;
  });
}
