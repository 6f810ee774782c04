import { describe, expect, it } from 'vitest';
import { braidClosure, torusLink } from '../../src/link/braid.js';
import { type Diagram, mirror } from '../../src/link/diagram.js';
import { fewestRegions } from '../../src/link/glue-search.js';
import { PlanarMap } from '../../src/link/planar-map.js';
import { opposite } from '../../src/link/slots.js';
import { glue } from '../../src/link/twist-regions.js';
import { Random } from '../../src/support/random.js';
import { randomBraid, randomDiagram, scramble } from '../support/links.js';
import { expectSameLink } from './invariants.js';

const cubeBound = (diagram: Diagram) =>
  glue(diagram).regions.reduce((n, { index }) => n * (2 * Math.abs(index) + 1), 1);

describe('moves', () => {
  it('keep the link and the order of its components', () => {
    const random = new Random(1);
    for (let trial = 0; trial < 150; trial++) {
      const diagram = trial % 2 ? randomDiagram(random, trial % 13) : randomBraid(random, 4, 10);
      expectSameLink(scramble(diagram, random, 12), diagram);
    }
  });

  it('flype, and untwist nugatory crossings, without changing the link', () => {
    const random = new Random(2);
    const made = { flypes: 0, untwists: 0 };
    for (let trial = 0; trial < 100; trial++) {
      const diagram = scramble(randomDiagram(random, 10), random, 4);
      const map = new PlanarMap(diagram);
      for (let corner = 0; corner < 4 * map.size; corner++) {
        const size = map.size;
        if (!map.flype(corner)) continue;
        made[map.size < size ? 'untwists' : 'flypes']++;
        expectSameLink(map.toDiagram(), diagram);
      }
    }
    expect(Math.min(made.flypes, made.untwists)).toBeGreaterThan(50);
  });

  it('undo a Reidemeister III move at the opposite corner', () => {
    const map = new PlanarMap(torusLink(4, 3));
    const before = map.toDiagram();
    const corner = [...Array(4 * map.size).keys()].find((c) => map.slideTriangle(c))!;
    expect(map.toDiagram()).not.toEqual(before);
    expect(map.slideTriangle(opposite(corner))).toBe(true);
    expect(map.toDiagram()).toEqual(before);
  });
});

describe('fewestRegions', () => {
  it.each([
    [4, 3, 3],
    [5, 4, 6],
    [7, 4, 9],
    [5, 5, 12],
    [6, 5, 13],
  ])('draws T(%i,%i) and its mirror with at most %i regions', (p, q, most) => {
    for (const diagram of [torusLink(p, q), mirror(torusLink(p, q))]) {
      const found = fewestRegions(diagram);
      expect(glue(found).regions.length).toBeLessThanOrEqual(most);
      expectSameLink(found, diagram);
    }
  });

  it('keeps the link, never enlarges the cube, and is deterministic', () => {
    const random = new Random(3);
    for (let seed = 0; seed < 150; seed++) {
      const diagram = seed % 2 ? randomDiagram(random, seed % 16) : randomBraid(random, 4, 12);
      const found = fewestRegions(diagram, { seed, steps: 300 });
      expectSameLink(found, diagram);
      expect(cubeBound(found)).toBeLessThanOrEqual(cubeBound(diagram));
      expect(fewestRegions(diagram, { seed, steps: 300 })).toEqual(found);
    }
  });

  it('undoes a scramble', () => {
    const random = new Random(4);
    for (let trial = 0; trial < 10; trial++) {
      expect(fewestRegions(scramble(torusLink(2, 5), random, 60)).crossings).toHaveLength(5);
      expect(fewestRegions(scramble(braidClosure(2, []), random, 30)).components).toEqual([0, 0]);
    }
  });
});
