/** The cases of each suite of timings. Those of the suite `cores` are in `cores.ts`. */
import { join } from 'node:path';
import type { Comparison, Contender } from '../src/bench/compare.js';
import { measureKhflow } from '../src/bench/contenders.js';
import { defaultThreads } from '../src/pool/machine.js';
import { plural } from '../src/support/units.js';
import { familyMember } from './braid-family.js';
import {
  censusOn,
  EMPTY_NODE,
  khflowOn,
  khflowSOn,
  peersOn,
  warmKhflowOn,
  type Peer,
  type Problem,
  type Variant,
} from './contenders.js';
import { tableKnot, tableSample, zeroFriends } from './tables.js';

export interface Setting {
  /** The folder of knot tables. Without it, the cases on table knots are left out. */
  tables?: string;
  /** Programs that compute Sq², and programs that compute homology alone. */
  peers: Peer[];
  homologyPeers: Peer[];
  /** Programs that compute s and its refinement by Sq². */
  sPeers: Peer[];
  /** Programs that compute s over F₂ alone. */
  fieldPeers: Peer[];
  /** Programs that compute the complete refinement of s. */
  completePeers: Peer[];
  /** Programs that compute the stable types of X_1 and X_3. */
  oddPeers: Peer[];
  /** The members of the family of braids to run. */
  crossings?: number[];
  timeoutSeconds: number;
}

const PLAIN: Variant = { label: `integral, ${plural(defaultThreads(), 'thread')}` };

const MOD4: Variant = { label: 'mod 4', flags: ['--coefficients', 'mod4'] };
const ONE_THREAD: Variant = { label: '1 thread', flags: ['--threads', '1'] };
const VARIANTS: Variant[] = [PLAIN, MOD4, ONE_THREAD, { label: 'mirror', mirror: true }];

/** The knots of 14 crossings on which Lobb, Orson and Schütz found Sq³ ≠ 0. */
const SQ3_KNOTS = [
  10164, 10510, 18918, 18935, 19177, 19265, 19315, 21627, 22180, 22185, 22589, 23524, 26039, 26580,
].map((n) => `14n${n}`);

function torus(name: string, q?: number): Problem {
  return { name, link: name, q };
}

function titleOf({ name, q }: Problem): string {
  return `${name}, ${q === undefined ? 'all q' : `q = ${q}`}`;
}

/** Peers get the problems that they can finish; the variants are compared on larger ones. */
function cube({ tables, peers }: Setting): Comparison[] {
  const fromTables = tables === undefined ? [] : [{ name: '13n3663', link: tableKnot(tables, '13n3663') }];
  return [
    ...[...fromTables, torus('T(7,4)', 27), torus('T(5,5)', 21), torus('T(5,5)', 25)].map((problem) => ({
      name: titleOf(problem),
      contenders: [khflowOn(problem, 'cube', PLAIN), ...peersOn([problem], peers)],
    })),
    ...[torus('T(5,5)'), torus('T(6,5)')].map((problem) => ({
      name: titleOf(problem),
      contenders: VARIANTS.map((variant) => khflowOn(problem, 'cube', variant)),
    })),
  ];
}

function scan({ tables, peers, homologyPeers }: Setting): Comparison[] {
  const knots = tables === undefined ? [] : SQ3_KNOTS.map((name) => ({ name, link: tableKnot(tables, name) }));
  const besideHomology = (name: string, variants: Variant[]): Comparison => ({
    name: `${name}, scan`,
    contenders: [
      ...variants.map((variant) => khflowOn(torus(name), 'scan', variant)),
      ...peersOn([torus(name)], homologyPeers),
    ],
  });
  return [
    ...(knots.length > 0
      ? [{ name: '14 knots with Sq³', contenders: [warmKhflowOn(knots), ...peersOn(knots, peers)] }]
      : []),
    besideHomology('T(6,6)', [PLAIN]),
    besideHomology('T(7,6)', [PLAIN]),
    besideHomology('T(7,7)', VARIANTS),
    besideHomology('T(8,7)', [PLAIN, MOD4, ONE_THREAD]),
    {
      name: 'T(3,n), growth',
      contenders: ['T(3,10)', 'T(3,100)'].map((name) => ({ ...warmKhflowOn([torus(name)]), label: `${name}, warm` })),
    },
    { name: 'trefoil, start-up', contenders: [EMPTY_NODE, khflowOn(torus('T(2,3)'), 'scan', PLAIN)] },
  ];
}

const CENSUS_LINKS = 6000;

/** One thread heads the list, so the ratios are those to one thread. */
function census({ tables, homologyPeers }: Setting): Comparison[] {
  if (tables === undefined) return [];
  const sample = tableSample(tables, CENSUS_LINKS);
  const variants = defaultThreads() > 1 ? [ONE_THREAD, { label: plural(defaultThreads(), 'thread') }] : [ONE_THREAD];
  return [
    {
      name: `census, ${plural(sample.length, 'link')}`,
      contenders: [...variants.map((variant) => censusOn(sample, variant)), ...peersOn(sample, homologyPeers)],
    },
  ];
}

/** Each has cells two degrees apart at q = s ± 1, so that there is a square to compute. */
const S_KNOTS = ['14n10164', '14n19177', '14n19265', '14n19315', '14n22180', '14n26039'];

function s({ tables, sPeers }: Setting): Comparison[] {
  if (tables === undefined) return [];
  return S_KNOTS.map((name) => {
    const knot = { name, link: tableKnot(tables, name) };
    return {
      name: `${name}, s`,
      contenders: [warmKhflowOn([knot], 'sInvariants'), khflowSOn(knot), ...peersOn([knot], sPeers)],
    };
  });
}

/** Up to here a run is short enough for a warm process to matter. */
const MOST_WARM_CROSSINGS = 20;

async function sReach({ crossings = [15, 16], sPeers, timeoutSeconds }: Setting): Promise<Comparison[]> {
  const comparisons = [];
  for (const count of crossings) {
    const knot = await familyMember(count, timeoutSeconds);
    console.error(`${knot.name} = ${knot.link}`);
    const warm = count <= MOST_WARM_CROSSINGS ? [warmKhflowOn([knot], 'sInvariants')] : [];
    comparisons.push({ name: `${knot.name}, s`, contenders: [...warm, khflowSOn(knot), ...peersOn([knot], sPeers)] });
  }
  return comparisons;
}

const RESEARCH_KNOTS = ['GST', 'cable-10_17', 'Sano-J', 'double-T37-16'];

/** `fieldPeers` lead, so the ratios are those to their time. Run it on one core. */
function research({ tables, fieldPeers }: Setting): Comparison[] {
  if (tables === undefined) return [];
  return RESEARCH_KNOTS.map((name) => {
    const knot = { name, link: tableKnot(join(tables, 'research'), name) };
    const squares = khflowOn(knot, 'scan', { ...ONE_THREAD, label: 'every Sq², 1 thread' });
    return {
      name,
      contenders: [...peersOn([knot], fieldPeers), khflowSOn(knot, ['--field', '2']), khflowSOn(knot), squares],
    };
  });
}

const LEAST_FRIEND_CROSSINGS = 48;

/** Knots that share their 0-surgery with one that may be slice. As in `research`, the peers lead. */
function friends({ tables, fieldPeers }: Setting): Comparison[] {
  if (tables === undefined) return [];
  return zeroFriends(tables, LEAST_FRIEND_CROSSINGS).map((knot) => ({
    name: knot.name,
    contenders: [...peersOn([knot], fieldPeers), ...['2', '3'].map((field) => khflowSOn(knot, ['--field', field]))],
  }));
}

const REFINED_FRIENDS = 15;

/** Those that were quickest for KnotJob's s, on which a peer may be expected to finish. */
function refinements({ tables, completePeers }: Setting): Comparison[] {
  const all = tables === undefined ? [] : zeroFriends(tables, 0).sort((a, b) => a.seconds - b.seconds);
  return all.slice(0, REFINED_FRIENDS).map((knot) => ({
    name: `${knot.name}, all`,
    contenders: [...peersOn([knot], completePeers), khflowSOn(knot, ['--all'])],
  }));
}

/** The peers lead, as in `research`. */
function homology({ tables, homologyPeers }: Setting): Comparison[] {
  return (tables === undefined ? [] : ['double-T35-11', 'random-41']).map((name) => {
    const knot = { name, link: tableKnot(join(tables!, 'research'), name) };
    const args = ['compute', knot.link, '--only-homology', '--threads', '1'];
    const own: Contender = { label: '--only-homology', measure: (bounds) => measureKhflow(args, bounds) };
    return { name, contenders: [...peersOn([knot], homologyPeers), own] };
  });
}

/** Nearly alternating braids with thin homology, of about 50,000 and 500,000 cells. */
const BRAIDS = {
  small: 'BR[5,{3,-4,-2,1,3,-4,-2,1,-4,1,-4,-3,-2,-4,-2,1,-4,1,-4,-2,3,1,-2,1}]',
  large: 'BR[5,{-4,3,-4,-2,-4,3,-4,-2,3,1,3,1,2,3,1,-4,1,3,-2,1,-4,3,-4,3,1,-4,-2,1}]',
};

function growth(): Comparison[] {
  const contenders = Object.entries(BRAIDS).map(([label, link]) =>
    uncompared(khflowOn({ name: label, link }, 'scan', { ...ONE_THREAD, label })),
  );
  return [{ name: 'growth', contenders }];
}

function odd({ tables, oddPeers }: Setting): Comparison[] {
  const besideEven = (problem: Problem): Comparison => ({
    name: `${problem.name}, spaces`,
    contenders: ['0', '1'].map((space) =>
      uncompared(khflowOn(problem, 'scan', { label: `X_${space}`, flags: ['--threads', '1', '--space', space] })),
    ),
  });
  if (tables === undefined) return [besideEven(torus('T(8,7)'))];
  const knot = { name: '13n3663', link: tableKnot(tables, '13n3663') };
  const warm = warmKhflowOn([knot], 'compute', [{ space: 1 }, { space: 3 }]);
  return [
    besideEven(torus('T(8,7)')),
    besideEven({ name: 'GST', link: tableKnot(join(tables, 'research'), 'GST') }),
    { name: '13n3663, X_1 and X_3', contenders: [warm, ...peersOn([knot], oddPeers)] },
  ];
}

/** For contenders that answer different questions. */
function uncompared({ label, measure }: Contender): Contender {
  return { label, measure: async (bounds) => ({ ...(await measure(bounds)), answer: undefined }) };
}

export const SUITES: Record<string, (setting: Setting) => Comparison[] | Promise<Comparison[]>> = {
  cube,
  scan,
  census,
  s,
  's-reach': sReach,
  research,
  friends,
  refinements,
  homology,
  growth,
  odd,
};
