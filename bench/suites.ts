/** The cases of each named suite. */
import { defaultThreads } from '../src/pipeline/machine.js';
import { plural } from '../src/support/units.js';
import type { Comparison } from './compare.js';
import { khflowOn, type Peer, peersOn, type Problem, type Variant } from './contenders.js';
import { tableKnot } from './tables.js';

export interface Setting {
  /** The folder of knot tables. Without it, the cases on table knots are left out. */
  tables?: string;
  peers: Peer[];
}

const PLAIN: Variant = { label: `integral, ${plural(defaultThreads(), 'thread')}` };

const VARIANTS: Variant[] = [
  PLAIN,
  { label: 'mod 4', flags: ['--coefficients', 'mod4'] },
  { label: '1 thread', flags: ['--threads', '1'] },
  { label: 'mirror', mirror: true },
];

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
      contenders: [khflowOn(problem, 'cube', PLAIN), ...peersOn(problem, peers)],
    })),
    ...[torus('T(5,5)'), torus('T(6,5)')].map((problem) => ({
      name: titleOf(problem),
      contenders: VARIANTS.map((variant) => khflowOn(problem, 'cube', variant)),
    })),
  ];
}

export const SUITES: Record<string, (setting: Setting) => Comparison[]> = { cube };
