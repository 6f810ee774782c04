import { describe, expect, it } from 'vitest';
import { stableType } from '../../src/homotopy/stable-type.js';
import { diagramOfWord, reversed } from '../../src/homotopy/words.js';
import { compute } from '../../src/index.js';
import { wedge, wedgeOfWalks, wordOf } from './wedges.js';

const summandsOf = (diagram) => stableType(diagram, 'integral').summands;
const LOOP = '[1] arc [3] 2 [2] arc [0] 2 [1]';

describe('names', () => {
  it.each([
    ['[7]', 'S', 'sphere'],
    ['[0] 9 [1]', 'M(9)', 'moore'],
    ['[0] arc [2]', 'X(η)', 'chang'],
    ['[1] 4 [0] arc [2]', 'X(_4η)', 'chang'],
    ['[1] arc [3] 8 [2]', 'X(η8)', 'chang'],
    ['[1] 2 [0] arc [2] 4 [1]', 'X(_2η4)', 'chang'],
    ['[0] 2 [1] arc [3]', 'X(_2ξ)', 'basic'],
    ['[1] arc [3] 4 [2] arc [0] 8 [1] arc [3]', 'X(ξ^4η_8ξ)', 'basic'],
    ['[1] 8 [0] arc [2] 2 [1] arc [3] 4 [2]', 'X(_8η2ξ^4)', 'central'],
    ['[0] arc [2] 2 [3] arc [5]', 'W([0]η[2]2[3]η[5])', 'wide'],
  ])('calls %s %s, from either end', (walk, name, family) => {
    for (const word of [wordOf(walk), reversed(wordOf(walk))])
      expect(summandsOf(diagramOfWord(word))).toMatchObject([{ name, family, count: 1 }]);
  });

  it.each([
    [0b11n, 1, 'id'],
    [0b11n, 2, '(x+1)^2'],
    [0b111n, 1, 'x^2+x+1'],
    [0b1011n, 1, 'x^3+x+1'],
  ])('gives a band its monodromy, %#', (irreducible, power, map) => {
    expect(summandsOf(diagramOfWord(wordOf(LOOP, { irreducible, power })))).toMatchObject([
      { name: `X(ξ^2η_2,${map})`, family: 'cyclic', degree: 0, model: undefined },
    ]);
  });
});

/** RPᵗᵒᵖ/RPᵇᵒᵗᵗᵒᵐ⁻¹ mod 2, from Sqᵏ xʲ = C(j, k) xʲ⁺ᵏ. */
function projective(bottom, top) {
  const cells = Array.from({ length: top - bottom + 1 }, (_, index) => bottom + index);
  const square = (k) => cells.flatMap((j, cell) => (j & k && j + k <= top ? [[cell, cell + k]] : []));
  return { cells, edges: square(1).map((ends) => [...ends, 2]), sq2: square(2) };
}

/** A smash power of RP², by the Cartan formula. A cell is the set of factors with x², and Sq¹ is made diagonal. */
function planes(count) {
  const sets = Array.from({ length: 2 ** count }, (_, set) => set);
  const size = (set) => set.toString(2).replaceAll('0', '').length;
  const square = (k, set) => sets.filter((other) => (other & set) === set && size(other) === size(set) + k);
  // The basis is each even set, and its Sq¹ in place of the next odd one. Going back to sets is the same change.
  const rebased = (set) => (set % 2 === 0 ? [set] : square(1, set - 1));
  const images = (set) =>
    rebased(set)
      .flatMap((term) => square(2, term))
      .flatMap(rebased);
  return {
    cells: sets.map((set) => count + size(set)),
    edges: sets.filter((set) => set % 2 === 0).map((set) => [set, set + 1, 2]),
    sq2: sets.flatMap((set) =>
      sets.filter((other) => images(set).filter((image) => image === other).length % 2).map((other) => [set, other]),
    ),
  };
}

describe('models', () => {
  it.each([
    ['RP^2', 'M(2)', projective(1, 2)],
    ['CP^2', 'X(η)', { cells: [2, 4], edges: [], sq2: [[0, 1]] }],
    ['RP^5/RP^2', 'X(_2η)', projective(3, 5)],
    ['RP^4/RP^1', 'X(η2)', projective(2, 4)],
    ['RP^2∧RP^2', 'X(_2η2)', planes(2)],
    ['RP^5/RP^1', 'X(η2ξ)', projective(2, 5)],
    ['RP^6/RP^2', 'X(^2η_2)', projective(3, 6)],
    ['RP^4', 'X(_2ξ^2)', projective(1, 4)],
  ])('finds that %s is %s', (model, name, diagram) => {
    const degree = diagram.cells[0];
    expect(summandsOf(diagram)).toMatchObject([{ name, degree, model: { name: model, degree }, proven: true }]);
  });

  it('splits RP²∧RP²∧RP² into the cyclic space and two Moore spaces', () => {
    expect(summandsOf(planes(3))).toMatchObject([
      { name: 'X(ξ^2η_2,id)', degree: 3, count: 1 },
      { name: 'M(2)', degree: 4, count: 2 },
    ]);
  });
});

describe('whether the type is determined', () => {
  it.each([
    ['no cells', [], []],
    ['width 3', ['[0]', '[2]', '[0] 4 [1]', '[0] arc [2]'], []],
    ['spheres three apart', ['[0]', '[3]'], ['eta-squared']],
    ['Sq² injective on level 0', ['[0] arc [2]', '[3]'], []],
    ['Sq² onto level 3', ['[0]', '[1] arc [3]'], []],
    ['both ends on edges of order 2', ['[0] 2 [1]', '[2] 2 [3]'], []],
    ['the lower end on an edge of order 4', ['[0] 4 [1]', '[2] 2 [3]'], ['eta-squared']],
    ['the upper end on an edge of order 4', ['[0] 2 [1]', '[2] 4 [3]'], ['eta-squared']],
    ['one end on an edge of order 2', ['[0] 2 [1]', '[3]'], ['eta-squared']],
    ['X(_2ξ) below', ['[0] 2 [1] arc [3]', '[3]'], []],
    ['X(_4ξ) below', ['[0] 4 [1] arc [3]', '[3]'], ['eta-squared']],
    ['a longer word than X(_2ξ) below', ['[0] 2 [1] arc [3] 2 [2]', '[3]'], ['eta-squared']],
    ['X(^2η) above', ['[0]', '[3] 2 [2] arc [0]'], []],
    ['X(^4η) above', ['[0]', '[3] 4 [2] arc [0]'], ['eta-squared']],
    ['a longer word than X(^2η) above', ['[0]', '[3] 2 [2] arc [0] 2 [1]'], ['eta-squared']],
    ['odd torsion below', ['[0] 3 [1]', '[3]'], []],
    ['odd torsion above', ['[0]', '[2] 3 [3]'], []],
    ['width 5', ['[0]', '[4]'], ['wide']],
    ['width 5 by the lower end of an edge', ['[0] 3 [1]', '[4]'], ['wide']],
  ])('%s', (_, walks, doubts) => {
    const type = stableType(wedgeOfWalks(...walks), 'integral');
    expect(type.doubts).toEqual(doubts);
    expect(type.summands.every(({ proven }) => proven)).toBe(doubts.length === 0);
  });

  it('still proves the summands that η² cannot reach', () => {
    const band = diagramOfWord(wordOf(LOOP, { irreducible: 3n, power: 1 }));
    const summands = summandsOf(wedge([band, wedgeOfWalks('[0] arc [2] 2 [1] arc [3]', '[0]', '[1]', '[3]')]));
    expect(summands.filter(({ proven }) => !proven).map(({ name, degree }) => name + degree)).toEqual(['S0', 'S3']);
    expect(summands).toHaveLength(5);
  });

  it('proves nothing mod 4', () => {
    expect(stableType(wedgeOfWalks('[0]'), 'mod4')).toMatchObject({ doubts: ['mod4'], summands: [{ proven: false }] });
  });

  it('is in the record, where T(4,4) at q = 16 leaves room for η²', async () => {
    expect((await compute('T(4,4)', { q: [14, 16] })).degrees).toMatchObject([
      { determined: true },
      { determined: false, doubts: ['eta-squared'], summands: [3, 4, 6].map((degree) => ({ name: 'S', degree })) },
    ]);
  });
});

it('gives a mirror link the dual names', async () => {
  const summands = async (q, mirror) => (await compute('T(3,3)', { q: [q], mirror })).degrees[0].summands;
  expect((await summands(9, false))[0]).toEqual({ name: 'X(_2η)', degree: 2, count: 1 });
  expect((await summands(-9, true))[0]).toEqual({ name: 'X(η2)', degree: -4, count: 1 });
});
