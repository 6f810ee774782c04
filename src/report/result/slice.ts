/** s and its refinements, with what they prove; and the torsion order, with its spectral sequence. */
import { pageOf } from '../../scan/rasmussen/pieces.js';
import {
  genusByS,
  gradedIn,
  isBoundAssumed,
  obstructionOf,
  refinementsIn,
  refinementWith,
  sByField,
  type Invariant,
  type Slice,
} from '../../record/s-invariants.js';
import { ascending, sumOf } from '../../support/collections.js';
import type { Chapter } from './chapter.js';

export const ASSUMPTION = "rests on the assumption that khflow's scan gives the odd theory (scan.md, statement 16)";

export function fieldName(characteristic: number): string {
  return characteristic === 0 ? '$Q$' : `$F_${characteristic}$`;
}

/** What a report calls the invariant of a column. */
export function invariantName(column: string): string {
  const { operation } = refinementWith(column) ?? {};
  if (operation) return operation.replace(/( of .*)?$/, ' refinement$1');
  if (column.startsWith('s_')) return `$s$ over ${fieldName(Number(column.slice(2)))}`;
  return `graded $s$ over $Z$${column === 'graded' ? '' : ' of the mirror image'}`;
}

export function sliceChapters(slice: Slice): Chapter[] {
  return [sChapter(slice), ...(slice.torsionOrder ? [torsionChapter(slice)] : [])];
}

function sChapter(slice: Slice): Chapter {
  const plain = [...sByField(slice)].map(([field, s]) => ({
    column: `s_${field}`,
    values: [s],
    genus: genusByS(slice, [s]),
  }));
  const [refined, graded] = [refinementsIn(slice), gradedIn(slice)];
  const numbersOf = ({ column, values }: Invariant): string =>
    column === 'complete' ? '(knot, minus mirror)' : values.length === 2 ? '$(r_+, r_-)$' : '$(r_+, s_+, r_-, s_-)$';
  const rows = [
    ...plain.map(({ column, values }) => [invariantName(column), `$${values[0]}$`]),
    ...refined.map((own) => [`${invariantName(own.column)} ${numbersOf(own)}`, `$(${own.values.join(', ')})$`]),
    ...graded.map(({ column, values: [s, ...torsion] }) => [
      invariantName(column),
      torsion.length > 0 ? `$${s}$, then $${torsion.join(', ')}$` : `$${s}$`,
    ]),
  ];
  return {
    kind: 's',
    title: `Rasmussen's $s$${refined.length > 0 ? ' and its refinements' : ''}`,
    table: { heads: ['invariant', 'value'], numeric: 0, rows },
    paragraphs: slice.components
      ? verdictOnLink(slice, slice.components)
      : verdictOnKnot(slice, plain, [...refined, ...graded]),
  };
}

function verdictOnKnot(slice: Slice, plain: Invariant[], refined: Invariant[]): string[] {
  const bound = slice.sliceGenusAtLeast;
  const zero = plain.length + refined.length > 1 ? 'All are zero, so they say' : 'It is zero, so it says';
  if (bound === 0) return [`${zero} nothing of the slice genus: the knot may or may not be slice.`];
  const attaining = (all: Invariant[]): string[] =>
    all.filter(({ genus }) => genus === bound).map(({ column }) => invariantName(column));
  // Those that show only that the knot is not slice are named where no other does.
  const proven = refined.filter(({ column }) => refinementWith(column)?.boundsGenus);
  const [[byS], byProven] = [attaining(plain), attaining(proven)];
  const reason =
    byS ?? (byProven.length > 0 ? byProven : attaining(refined)).map((name) => `the ${name}`).join(' and by ');
  const beats = byS ? '' : ` That beats $s$ over these fields, which gives ${genusByS(slice)}.`;
  return [
    `The smooth slice genus is at least ${bound}, by ${reason}.`,
    `So the knot is not smoothly slice.${beats}`,
    ...(isBoundAssumed(slice) ? [`This bound ${ASSUMPTION}.`] : []),
  ];
}

function verdictOnLink(slice: Slice, components: number): string[] {
  const unlink = `The unlink of ${components} components has $s = ${1 - components}$`;
  return [
    obstructionOf(slice)
      ? `${unlink}, so this link bounds no disjoint smooth discs in the 4-ball.`
      : `${unlink} too, so this link may or may not be slice.`,
    ...(slice.sliceGenusAtLeast > 0
      ? [
          `A connected smooth surface that it bounds there, with this orientation, has genus at least ${slice.sliceGenusAtLeast}.`,
        ]
      : []),
  ];
}

/** A page with more terms than this is given by its dimension alone. */
const MOST_TERMS = 40;

function torsionChapter({ torsionOrder = {}, pieces: all, unknottingNumberAtLeast: bound, ...slice }: Slice): Chapter {
  const fields = [...sByField(slice)].filter(([field]) => field in torsionOrder);
  const pages = fields.flatMap(([field, s]) => {
    const pieces = all?.[field];
    if (pieces === undefined) return [];
    // A page is shown if it differs from the one before.
    return ascending([1, ...pieces.map(([, , power]) => power + 1)]).map((page) => {
      const terms = pageOf({ s, pieces }, page);
      const size = `dimension ${sumOf(terms, ([, , dimension]) => dimension)}`;
      const sum = terms.map(([h, q, dimension]) => `$${dimension > 1 ? `${dimension} ` : ''}(${h},${q})$`).join(', ');
      return `Over ${fieldName(field)}, page ${page} has ${size}${terms.length > MOST_TERMS ? '' : `, in $(h,q) =$ ${sum}`}.`;
    });
  });
  const rows = fields.map(([field]) => [fieldName(field), `$${torsionOrder[field]}$`]);
  const reason = bound === Math.max(...Object.values(torsionOrder)) ? 'the torsion order' : 'the slice genus';
  return {
    title: 'Torsion order, and the pages of the Bar-Natan–Lee–Turner spectral sequence',
    table: { heads: ['field', 'order'], numeric: 0, rows },
    paragraphs: [...pages, `The unknotting number is at least ${bound}, by ${reason}.`],
  };
}
