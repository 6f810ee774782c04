import { describe, expect, it } from 'vitest';
import { cohomology, dual } from '../../src/homotopy/cell-diagram.js';
import { decompose } from '../../src/homotopy/decompose.js';
import { isomorphismClass } from '../../src/homotopy/isomorphism.js';
import { ademFailures, operationRanks, squareRanks } from '../../src/homotopy/operations.js';
import { stableType } from '../../src/homotopy/stable-type.js';
import { diagramOfWord } from '../../src/homotopy/words.js';
import { Random } from '../../src/support/random.js';
import { classOfWord, inverse, randomWords, scrambled, wedge, wedgeOfWalks, wordOf } from './wedges.js';

function samples(width, count, orders?) {
  return Array.from({ length: count }, (_, seed) => {
    const random = new Random(1000 * width + seed);
    const words = randomWords(random, width, 1 + random.below(8), orders);
    const plain = wedge(words.map(diagramOfWord));
    return { seed: `seed ${seed}`, words, plain, diagram: scrambled(plain, random, 500) };
  });
}

const classes = (words) => words.map(classOfWord).sort();
const repeated = (counted, part) => counted.flatMap((entry) => Array(entry.count).fill(entry[part]));
const found = (diagram) => classes(repeated(decompose(diagram).words, 'word'));

describe.each([3, 4, 5, 6])('a scrambled wedge of width %i', { timeout: 60_000 }, (width) => {
  const wedges = samples(width, 100);

  it('is recovered', () => {
    for (const { seed, words, plain, diagram } of wedges) {
      expect(found(diagram), seed).toEqual(classes(words));
      expect(isomorphismClass(diagram), seed).toBe(isomorphismClass(plain));
    }
    expect(wedges.filter(({ plain, diagram }) => diagram.sq2.length > plain.sq2.length).length).toBeGreaterThan(40);
    const monodromies = wedges.flatMap(({ words }) => words.flatMap(({ monodromy }) => monodromy ?? []));
    expect(new Set(monodromies).size).toBe(width === 3 ? 0 : 6);
  });

  it('has the dual words in its dual', () => {
    for (const { seed, words, diagram } of wedges) {
      const duals = words.map(({ start, letters, monodromy }) => ({
        start: 0 - start,
        letters: letters.map(({ rise, order }) => ({ rise: -rise, order })),
        monodromy: monodromy && inverse(monodromy),
      }));
      expect(found(dual(diagram)), seed).toEqual(classes(duals));
    }
  });

  it('has the cells, groups and ranks of its summands, and a name for each class', () => {
    for (const { seed, words, diagram } of wedges) {
      const { summands } = stableType(diagram, 'integral');
      const sum = wedge(repeated(summands, 'diagram'));
      expect(sum.cells.toSorted(), seed).toEqual(diagram.cells.toSorted());
      for (const invariant of [cohomology, operationRanks, squareRanks])
        expect(invariant(sum), seed).toEqual(invariant(diagram));
      expect(new Set(summands.map(({ name, degree }) => name + degree)).size, seed).toBe(new Set(classes(words)).size);
    }
  });
});

it('recovers a scrambled wedge of hundreds of cells', () => {
  const random = new Random(1);
  const words = randomWords(random, 6, 60);
  const diagram = scrambled(wedge(words.map(diagramOfWord)), random, 10_000);
  expect(diagram.cells.length).toBeGreaterThan(300);
  expect(found(diagram)).toEqual(classes(words));
}, 60_000);

/** The rule on the letters of a string's name alone. */
function dualName({ name, family }) {
  const chang = /^X\((?:_(\d+))?η(\d*)\)$/.exec(name);
  if (chang) return `X(${chang[2] && `_${chang[2]}`}η${chang[1] ?? ''})`;
  if (!name.startsWith('X')) return name;
  const swapped = name.replace(/[ηξ_^]/g, (mark) => ({ η: 'ξ', ξ: 'η', _: '^', '^': '_' })[mark]);
  const letters = swapped.match(/[ηξ]|[_^]?\d+/g);
  return `X(${(family === 'central' ? letters.reverse() : letters).join('')})`;
}

it('gives the dual of a string the dual name', () => {
  const families = new Set();
  const strings = (diagram) => stableType(diagram, 'integral').summands.filter(({ family }) => family !== 'cyclic');
  for (const { seed, diagram } of samples(4, 100)) {
    const expected = strings(diagram).map((summand) => {
      families.add(summand.family);
      return [dualName(summand), 0 - Math.max(...summand.diagram.cells), summand.count];
    });
    const names = strings(dual(diagram)).map(({ name, degree, count }) => [name, degree, count]);
    expect(names.sort(), seed).toEqual(expected.sort());
  }
  expect([...families].sort()).toEqual(['basic', 'central', 'chang', 'moore', 'sphere']);
});

it('has St count the Chang spaces at width 3, with an edge of order 4 or 8 taken for none', () => {
  const totals = [0, 0, 0, 0];
  for (const { seed, diagram } of samples(3, 200)) {
    const counts = [0, 0, 0, 0];
    for (const { name, family, count } of stableType(diagram, 'integral').summands)
      if (family === 'chang') counts[Number(name.includes('_2η')) + 2 * Number(name.includes('η2'))] += count;
    expect(squareRanks(diagram).find(({ degree }) => degree === 0)?.st ?? [0, 0, 0, 0], seed).toEqual(counts);
    counts.forEach((count, index) => (totals[index] += count));
  }
  expect(Math.min(...totals)).toBeGreaterThan(10);
});

it('tells apart diagrams that have the same groups and ranks', () => {
  const band = (irreducible, power) => diagramOfWord(wordOf('[1] arc [3] 2 [2] arc [0] 2 [1]', { irreducible, power }));
  const pairs = [
    [wedgeOfWalks('[1] 4 [0] arc [2]', '[0]'), wedgeOfWalks('[0] 4 [1]', '[0] arc [2]')],
    [band(3n, 2), wedge([band(3n, 1), band(3n, 1)])],
    [band(11n, 1), band(13n, 1)],
  ];
  for (const [one, other] of pairs) {
    expect([cohomology(one), operationRanks(one)]).toEqual([cohomology(other), operationRanks(other)]);
    expect(isomorphismClass(one)).not.toBe(isomorphismClass(other));
  }
});

describe('where Sq²Sq² ≠ 0', () => {
  // The subalgebra that Sq¹ and Sq² generate, modulo Sq³: the Joker.
  const joker = {
    cells: [0, 1, 2, 3, 4],
    edges: [
      [0, 1, 2],
      [3, 4, 2],
    ],
    sq2: [
      [0, 2],
      [2, 4],
      [1, 3],
    ],
  };
  const diagram = wedge([joker, wedgeOfWalks('[1] 2 [0] arc [2]', '[2]')]);

  it('leaves that part whole and names the rest', () => {
    expect(ademFailures(joker)).toEqual([]);
    const { summands, doubts } = stableType(diagram, 'integral');
    expect(summands.map(({ name, proven }) => [name, proven])).toEqual([
      ['U(5)', false],
      ['X(_2η)', false],
      ['S', false],
    ]);
    expect(doubts).toEqual(['wide', 'sq2-sq2']);
  });

  it('has a class that does not depend on the basis, and cells that add up', () => {
    for (let seed = 0; seed < 30; seed++) {
      const other = scrambled(diagram, new Random(seed), 20);
      expect(isomorphismClass(other)).toBe(isomorphismClass(diagram));
      const sum = wedge(repeated(stableType(other, 'integral').summands, 'diagram'));
      expect(sum.cells.toSorted()).toEqual(diagram.cells.toSorted());
    }
    expect(isomorphismClass(joker)).not.toBe(isomorphismClass({ ...joker, sq2: joker.sq2.slice(0, 2) }));
  });
});
