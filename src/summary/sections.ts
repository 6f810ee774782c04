/** The lists of a summary. To add one, add it to `SECTIONS`: every format shows it. Wording is in the notation of `typesetting.ts`. */
import { squareRanks } from '../homotopy/operations.js';
import type { DescribedSummand, Doubt, Summand } from '../homotopy/stable-type.js';
import { isProven, summandsOf } from '../record/finds.js';
import type { DegreeRecord, ResultRecord } from '../record/record.js';
import { genusByS, invariantsIn, obstructionOf, refinementsIn, refinementWith } from '../record/s-invariants.js';
import { invariantName } from '../report/result/slice.js';
import type { Search } from './search.js';

/** A row of a list, about one link. */
export interface Finding {
  q?: number;
  summand?: Summand;
  /** Notation. */
  detail?: string;
  /** The name of a link that it was compared with. */
  beside?: string;
  /** The number of the set of links that it belongs to. */
  set?: number;
}

export interface Section {
  /** Its name in CSV. */
  id: string;
  title: string;
  /** A user's text, which follows the title. */
  subject?: string;
  /** Whether mod 4 records cannot tell. */
  needsIntegers?: boolean;
  /** Whether only records with s can tell. A summary that has none leaves the list out. */
  needsS?: boolean;
  findings(record: ResultRecord): Finding[];
  /** Links are also counted by this, which is notation. */
  classOf(finding: Finding): string;
}

/** Spheres, Moore spaces, and Chang spaces with no torsion but Z/2. */
const COMMON = /^(S|M\(\d+\)|X\((_2)?η2?\))$/;

/** The summands that pass a test which no common one passes. */
function rare(test: (summand: DescribedSummand) => boolean): Section['findings'] {
  return (record) =>
    record.degrees
      .filter(({ summands }) => summands.some(({ name }) => !COMMON.test(name)))
      .flatMap((degree) =>
        summandsOf(degree, record)
          .filter(test)
          .map((summand) => findingOf(summand, degree, record)),
      );
}

function findingOf(summand: Summand, degree: DegreeRecord, record: ResultRecord): Finding {
  const isCandidate = record.coefficients === 'integral' && !isProven(summand, degree, record);
  const { name, count } = summand;
  return {
    q: degree.q,
    summand: { name, degree: summand.degree, count },
    detail: isCandidate ? 'not proven to split off' : '',
  };
}

const hasSq3 = ({ diagram }: DescribedSummand): boolean => squareRanks(diagram).some(({ sq3 }) => sq3 > 0);
const byName = ({ summand }: Finding): string => `$${summand!.name}$`;
const byQ = ({ q }: Finding): string => `$q = ${q}$`;

const DOUBTS: Record<Doubt, string> = {
  unframed: '$Sq^2$ was not computed',
  mod4: 'mod 4',
  'eta-squared': '$η^2$ may attach a cell',
  wide: 'cells four or more degrees apart',
  'sq2-sq2': '$Sq^2Sq^2 ≠ 0$',
};

const caveatOn = (column: string): string => (refinementWith(column)?.isOdd ? ', if the odd scan is right' : '');

/** A row for each refinement whose bound on the slice genus is above that of s over every field in the record. */
function refinementsBeatingS({ slice }: ResultRecord): Finding[] {
  if (slice === undefined) return [];
  return refinementsIn(slice).flatMap(({ operation, column, values, genus }) => {
    const detail = `${operation}: slice genus at least ${genus}, from $(${values.join(', ')})$ with $s = ${slice.s}$`;
    return genus > genusByS(slice) ? [{ detail: detail + caveatOn(column) }] : [];
  });
}

/** One row, which names those of the record's refinements that are not s in every place. */
function refinementsApartFromS({ slice }: ResultRecord): Finding[] {
  const apart = refinementsIn(slice ?? {}).filter(({ values }) => values.some((value) => value !== slice!.s));
  if (apart.length === 0) return [];
  const [operations, numbers] = [
    apart.map(({ operation }) => operation),
    apart.map(({ values }) => `$(${values.join(', ')})$`),
  ];
  return [{ detail: `${operations.join(' + ')}: ${numbers.join(', ')} with $s = ${slice!.s}$` }];
}

const byOperation = ({ detail }: Finding): string => detail!.split(':')[0];

export const SECTIONS: readonly Section[] = [
  { id: 'sq3', title: '$Sq^3 ≠ 0$', findings: rare(hasSq3), classOf: byName },
  {
    id: 'baues-hennes',
    title: 'Other Baues–Hennes words',
    findings: rare((summand) => ['basic', 'central', 'cyclic'].includes(summand.family) && !hasSq3(summand)),
    classOf: byName,
  },
  {
    id: 'epsilon',
    title: 'Attachments by $η^2$',
    needsIntegers: true,
    findings: rare(({ family }) => family === 'epsilon'),
    classOf: byName,
  },
  {
    id: 'wide',
    title: 'Other pieces wider than a Baues–Hennes word',
    findings: rare((summand) => ['wide', 'undecomposed'].includes(summand.family) && !hasSq3(summand)),
    classOf: byName,
  },
  {
    id: 'chang-torsion',
    title: 'Chang spaces with torsion of order 4 or more',
    needsIntegers: true,
    findings: rare(({ family, diagram }) => family === 'chang' && diagram.edges.some(([, , order]) => order >= 4)),
    classOf: byQ,
  },
  {
    id: 'undetermined',
    title: 'Degrees whose homotopy type is not determined',
    needsIntegers: true,
    findings: (record) =>
      record.degrees.flatMap(({ q, doubts }) =>
        doubts ? [{ q, detail: doubts.map((doubt) => DOUBTS[doubt]).join(' and ') }] : [],
      ),
    classOf: ({ detail }) => detail!,
  },
  {
    id: 'not-slice',
    title: 'Not slice, with the cheapest invariant that shows it',
    needsS: true,
    findings: ({ slice }) => {
      const column = slice && obstructionOf(slice);
      if (column === undefined) return [];
      return [{ detail: `${invariantName(column)}: $${invariantsIn(slice).get(column)}$${caveatOn(column)}` }];
    },
    classOf: byOperation,
  },
  {
    id: 'beats-s',
    title: 'Knots on which a refinement beats $s$',
    needsS: true,
    findings: refinementsBeatingS,
    classOf: byOperation,
  },
  {
    id: 'differs-from-s',
    title: 'Knots on which a refinement differs from $s$',
    needsS: true,
    findings: refinementsApartFromS,
    classOf: byOperation,
  },
];

export function searchSection(search: Search): Section {
  return {
    id: 'find',
    title: 'Search for',
    subject: search.typed,
    // A model is a homotopy type, and mod 4 determines none.
    needsIntegers: search.isModel,
    findings: (record) =>
      record.degrees.flatMap((degree) =>
        (search.isModel ? summandsOf(degree, record) : degree.summands)
          .filter((summand) => search.matches(summand))
          .map((summand) => findingOf(summand, degree, record)),
      ),
    classOf: byQ,
  };
}

/** How a link can fail to agree with the leading one of its group. */
const VERDICTS = {
  differs: 'With the cohomology over $F_2$ of their group, but other summands',
  open: 'With the summands of their group in one chirality only, where the cohomology over $F_2$ allows both',
  unlike: 'With other cohomology over $F_2$ than their group, in either chirality',
  unmatched: 'Not compared, since the mirror image needs a result in the other odd space',
};

export type Verdict = keyof typeof VERDICTS;

/** These are filled once all links have been seen. */
export const GROUP_SECTIONS: readonly Section[] = Object.entries(VERDICTS).map(([verdict, title]) => ({
  id: `group-${verdict}`,
  title,
  findings: () => [],
  classOf: () => '',
}));

/** So is this. */
export const ALIKE_SECTION: Section = {
  id: 'alike',
  title: 'Sets with equal cohomology and different summands',
  findings: () => [],
  classOf: () => '',
};
