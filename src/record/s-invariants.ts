/** The s-invariants of a link as a record holds them, and the bounds that follow. */
import type { Refinement } from '../scan/rasmussen/refinement.js';
import type { GradedS } from '../scan/rasmussen/integral.js';
import type { Piece } from '../scan/rasmussen/pieces.js';

/** Concordance invariants of a knot, and the bounds that they give. A link has only s. */
export interface SliceBounds {
  /** Rasmussen's s over F₂. */
  s: number;
  /** Its refinements by Sq² and by Sq¹, each as (r₊, s₊, r₋, s₋). */
  sq2: Refinement;
  sq1: Refinement;
  sOverQ: number;
  /** Present if a prime was chosen. */
  sOverPrime?: { prime: number; s: number };
  /** s over each field that was computed, by its characteristic. Records of khflow's earliest releases lack it. */
  sOver?: Record<string, number>;
  /** With `odd`: the refinements by the odd Sq¹, as (r₊, r₋), by Sq² of X_1 and of X_3, and by the sum of both Sq¹. */
  sq1Odd?: [number, number];
  sq2Space1?: Refinement;
  sq2Space3?: Refinement;
  sq1Sum?: Refinement;
  /** With `all`: (r₊, r₋) for the odd Bockstein, s̃_c of the knot and minus that of its mirror image, and the graded s. */
  bocksteinOdd?: [number, number];
  complete?: [number, number];
  graded?: { knot: GradedS; mirror: GradedS };
  /** With `torsionOrder`, keyed as `sOver` is. The torsion order is no concordance invariant. */
  torsionOrder?: Record<string, number>;
  pieces?: Record<string, Piece[]>;
  unknottingNumberAtLeast?: number;
  /** Present for a link of several. */
  components?: number;
  /** The best of these bounds on the smooth slice genus. */
  sliceGenusAtLeast: number;
}

/** Those of them that a record has. */
export type Slice = Partial<SliceBounds> & Pick<SliceBounds, 'sliceGenusAtLeast'>;

/**
 * Each is checked, compared, reported and listed through its row. `operation` is in the notation of reports. Where no
 * theorem is cited that it bounds the genus, a value other than zero shows only that the knot is not slice. `isOdd`
 * marks those that need the scan of the odd theory, which rests on an assumption.
 */
export const REFINEMENTS = {
  sq1: { operation: '$Sq^1$', column: 'sq1', length: 4, boundsGenus: true, isOdd: false },
  sq2: { operation: '$Sq^2$', column: 'sq2', length: 4, boundsGenus: true, isOdd: false },
  sq1Odd: { operation: 'odd $Sq^1$', column: 'sq1_odd', length: 2, boundsGenus: true, isOdd: true },
  sq2Space1: { operation: '$Sq^2$ of $X_1$', column: 'sq2_x1', length: 4, boundsGenus: true, isOdd: true },
  sq2Space3: { operation: '$Sq^2$ of $X_3$', column: 'sq2_x3', length: 4, boundsGenus: true, isOdd: true },
  sq1Sum: { operation: 'sum $Sq^1$', column: 'sq1_sum', length: 4, boundsGenus: false, isOdd: true },
  bocksteinOdd: { operation: 'odd Bockstein', column: 'bockstein_odd', length: 2, boundsGenus: false, isOdd: true },
  complete: { operation: 'complete', column: 'complete', length: 2, boundsGenus: false, isOdd: true },
};

export function refinementWith(column: string): (typeof REFINEMENTS)[RefinementField] | undefined {
  return Object.values(REFINEMENTS).find((row) => row.column === column);
}

/** Whether the bound on the slice genus would be lower without the odd refinements. */
export function isBoundAssumed(slice: Slice): boolean {
  const sure = concordanceInvariants(slice).filter(({ column }) => !refinementWith(column)?.isOdd);
  return Math.max(0, ...sure.map(({ genus }) => genus)) < slice.sliceGenusAtLeast;
}

type RefinementField = keyof typeof REFINEMENTS;

/** One invariant of a record. `genus` is its bound on the slice genus. */
export interface Invariant {
  column: string;
  values: number[];
  genus: number;
}

export function refinementsIn(slice: Partial<Slice>): (Invariant & { field: RefinementField; operation: string })[] {
  return (Object.keys(REFINEMENTS) as RefinementField[]).flatMap((field) => {
    const [{ operation, column, boundsGenus }, values] = [REFINEMENTS[field], slice[field]];
    const most = Math.max(0, ...(values ?? []).map(Math.abs)) / 2;
    return values ? [{ field, operation, column, values, genus: boundsGenus ? most : Math.min(1, most) }] : [];
  });
}

/** s by characteristic: over F₂, over Q, and then over the other fields. */
export function sByField({ s, sOverQ, sOverPrime, sOver }: Partial<Slice>): Map<number, number> {
  const all = { 2: s, 0: sOverQ, ...(sOverPrime && { [sOverPrime.prime]: sOverPrime.s }), ...sOver };
  const known = Object.entries(all).flatMap(([field, value]) =>
    value === undefined ? [] : [[+field, value] as const],
  );
  return new Map(known.sort(([a], [b]) => Number(b === 2) - Number(a === 2)));
}

/** A connected surface of genus g, bounded by a link of m components, has |s| ≤ 2g + m − 1. */
export function genusByS(slice: Partial<Slice>, values: Iterable<number> = sByField(slice).values()): number {
  return Math.max(0, ...Array.from(values, (s) => (Math.abs(s) + 1 - (slice.components ?? 1)) / 2));
}

export const sOverZ = ({ s, torsion }: GradedS): number => s - 2 * torsion.length;

export const gradedNumbers = ({ s, torsion }: GradedS): number[] => [s, ...torsion];

export function gradedIn({ graded }: Partial<Slice>): Invariant[] {
  return (graded ? [graded.knot, graded.mirror] : []).map(gradedNumbers).map((values, at) => ({
    column: at === 0 ? 'graded' : 'graded_mirror',
    values,
    genus: Number(values.some(Boolean)),
  }));
}

/** The concordance invariants, from the cheapest to the dearest. */
function concordanceInvariants(slice: Partial<Slice>): Invariant[] {
  const fields = [...sByField(slice)].sort(([a], [b]) => Number(a === 0) - Number(b === 0));
  const isFramed = ({ column }: Invariant): number => Number(column.startsWith('sq2'));
  return [
    ...fields.map(([field, s]) => ({ column: `s_${field}`, values: [s], genus: genusByS(slice, [s]) })),
    ...[...refinementsIn(slice), ...gradedIn(slice)].sort((a, b) => isFramed(a) - isFramed(b)),
  ];
}

/** The column of the cheapest invariant that differs from that of the unlink. Then no disjoint discs bound the link. */
export function obstructionOf(slice: Partial<Slice>): string | undefined {
  const ofUnlink = 1 - (slice.components ?? 1);
  return concordanceInvariants(slice).find(({ values }) => values.some((value) => value !== ofUnlink))?.column;
}

/** Each invariant by a name, with its value as text. */
export function invariantsIn(slice: Partial<Slice> = {}): Map<string, string> {
  const keyed = (['torsionOrder', 'pieces'] as const).flatMap((name) =>
    Object.entries(slice[name] ?? {}).map(([field, values]) => ({ column: `${name} ${field}`, values })),
  );
  return new Map([...concordanceInvariants(slice), ...keyed].map(({ column, values }) => [column, String(values)]));
}

/** Some invariants with all that follows from them. */
export function sliceOf(found: Partial<Slice>): Slice {
  const { graded, torsionOrder, pieces, components } = found;
  const fields = sByField(found);
  const prime = found.sOverPrime?.prime ?? [...fields.keys()].find((field) => field > 2);
  const sliceGenusAtLeast = Math.max(0, ...concordanceInvariants(found).map(({ genus }) => genus));
  const all = {
    s: fields.get(2),
    sOverQ: fields.get(0),
    sOverPrime: prime && { prime, s: fields.get(prime) },
    sOver: Object.fromEntries(fields),
    ...Object.fromEntries(refinementsIn(found).map(({ field, values }) => [field, values])),
    graded,
    torsionOrder,
    pieces,
    unknottingNumberAtLeast: torsionOrder && Math.max(sliceGenusAtLeast, ...Object.values(torsionOrder)),
    components,
  };
  return { ...Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined)), sliceGenusAtLeast };
}

/** The invariants of both. */
export function joinSlices(one: Partial<Slice>, other: Partial<Slice> = {}): Slice {
  const byField = <Name extends 'torsionOrder' | 'pieces'>(name: Name): Partial<Slice>[Name] =>
    (one[name] ?? other[name]) && { ...one[name], ...other[name] };
  const sOver = Object.fromEntries([...sByField(one), ...sByField(other)]);
  return sliceOf({ ...one, ...other, sOver, torsionOrder: byField('torsionOrder'), pieces: byField('pieces') });
}

/** What is wrong with a refinement, beside the s that it refines. */
export function faultOf(slice: Partial<Slice>): string | undefined {
  const [fields, { graded }] = [sByField(slice), slice];
  if (graded && (graded.knot.s !== fields.get(0) || graded.mirror.s !== -graded.knot.s))
    return `graded does not begin with s over Q, which is ${fields.get(0)}.`;
  for (const { field, values } of refinementsIn(slice)) {
    // r₊ and s₊ are s or s + 2, and r₋ and s₋ are s or s − 2. s̃_c is s over Z, or 2 less.
    const bases =
      field !== 'complete' ? values.map(() => fields.get(2)) : graded && [sOverZ(graded.knot), -sOverZ(graded.mirror)];
    const rise = (place: number): number => (place < values.length / 2 === (field !== 'complete') ? 2 : -2);
    if (!values.every((value, place) => [value, value - rise(place)].includes(bases?.[place] ?? NaN)))
      return `${field} is [${values.join(', ')}], which cannot refine s = ${bases?.[0]}.`;
  }
  return undefined;
}
