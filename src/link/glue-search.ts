import { Random } from '../support/random.js';
import type { Diagram } from './diagram.js';
import { PlanarMap } from './planar-map.js';
import { crossingOf, opposite } from './slots.js';

export interface SearchOptions {
  /** The same seed gives the same diagram. The default is 1. */
  seed?: number;
  /** The number of moves to try. By default it follows the size of the smallest cube found so far. */
  steps?: number;
}

/**
 * Rounds of annealing alternate between two kinds. A mild one starts from the best diagram so far and rearranges its
 * crossings; a wild one goes on from there, and reaches diagrams with more crossings.
 */
const ROUNDS = [
  { temperature: 0.7, detourShare: 0.05, fromBest: true },
  { temperature: 1.8, detourShare: 0.4, fromBest: false },
];
const FINAL_TEMPERATURE = 0.3;
const ROUND_STEPS_PER_CROSSING = 100;

/** The share of flypes among the moves. What is neither a flype nor a detour is a Reidemeister III move. */
const FLYPE_SHARE = 0.06;

/** A step takes time in proportion to the crossings, and by default steps × crossings stays below this. */
const MOST_WORK = 4e7;

/** No search ends early before this many steps in a row have brought no gain. */
const LEAST_PATIENCE = 10_000;

/** Costs closer than this differ only by rounding. */
const TOLERANCE = 1e-9;

/**
 * A diagram of the same link with a small glued cube, found by simulated annealing on Σ log(2|r| + 1) over the twist
 * regions. It may have more crossings than the one given, which comes back if no better one is found.
 */
export function fewestRegions(diagram: Diagram, { seed = 1, steps }: SearchOptions = {}): Diagram {
  const random = new Random(seed);
  const meter = new CubeMeter();
  const current = new PlanarMap(diagram);
  const givenCost = meter.cost(current);
  current.removeKinksAndBigons();
  const trial = current.clone();
  const best = current.clone();
  let currentCost = meter.cost(current);
  let bestCost = currentCost;
  let lastStep = steps ?? stepToGiveUp(0, bestCost, best.size);
  let rounds = 0;
  let detourShare = 0;
  let temperature = 0;
  let cooling = 1;

  for (let step = 0; step < lastStep && best.size > 0; step++, temperature *= cooling) {
    if (temperature < FINAL_TEMPERATURE) {
      const round = ROUNDS[rounds++ % ROUNDS.length];
      const length = Math.min(ROUND_STEPS_PER_CROSSING * best.size, lastStep - step);
      ({ temperature, detourShare } = round);
      cooling = (FINAL_TEMPERATURE / temperature) ** (1 / length);
      if (round.fromBest) {
        current.copyFrom(best);
        trial.copyFrom(best);
        currentCost = bestCost;
      }
    }
    if (!randomMove(trial, random, detourShare)) continue;
    trial.removeKinksAndBigons();
    const cost = meter.cost(trial);
    if (cost > currentCost && random.fraction() > Math.exp((currentCost - cost) / temperature)) {
      trial.copyFrom(current);
      continue;
    }
    current.copyFrom(trial);
    currentCost = cost;
    if (cost < bestCost - TOLERANCE) {
      best.copyFrom(current);
      bestCost = cost;
      lastStep = steps ?? stepToGiveUp(step, bestCost, best.size);
    }
  }
  return bestCost < givenCost - TOLERANCE ? best.toDiagram() : diagram;
}

/**
 * The effort grows roughly as the square root of the size of the cube, so that the search is a small part of the whole
 * work. A long search ends early once a good part of that effort has brought no gain.
 */
function stepToGiveUp(latestGain: number, cost: number, crossings: number): number {
  const effort = Math.min(50 * Math.exp(0.43 * cost), MOST_WORK / crossings);
  return Math.min(effort, latestGain + LEAST_PATIENCE + effort / 4);
}

/** Tries a move on a diagram without kinks, and tells whether it was made. */
function randomMove(map: PlanarMap, random: Random, detourShare: number): boolean {
  const kind = random.fraction();
  if (kind < FLYPE_SHARE) return map.flype(random.below(4 * map.size));
  if (kind < FLYPE_SHARE + detourShare) {
    detour(map, random.below(4 * map.size), random);
    return true;
  }
  for (let tries = 0; tries < 16; tries++) {
    if (map.slideTriangle(random.below(4 * map.size))) return true;
  }
  return false;
}

/** Adds a kink or a bigon that makes a triangle of the two corners after `corner`, and slides that triangle. */
export function detour(map: PlanarMap, corner: number, random: Random): void {
  const second = map.nextCorner(corner);
  const third = map.nextCorner(second);
  // A triangle alternates, and cannot slide, when its three corners have one parity.
  const oddCorner = (second ^ third) & 1 ? random.below(2) === 1 : (second & 1) === 0;
  map.slideTriangle(third === corner ? map.addKink(corner, oddCorner) : map.addBigon(corner, third, !oddCorner));
}

/** Measures Σ log(2|r| + 1) over the regions that `glue` would find, without allocating. */
class CubeMeter {
  /** The term of a region, by its length. */
  private readonly terms: number[] = [];
  /** For each crossing, the last measurement that counted it. */
  private readonly countedIn: number[] = [];
  private measurement = 0;

  cost(map: PlanarMap): number {
    const { terms, countedIn } = this;
    while (terms.length <= map.size) {
      terms.push(Math.log(2 * terms.length + 1));
      countedIn.push(0);
    }
    this.measurement++;
    let cost = 0;
    for (let x = 0; x < map.size; x++) {
      if (countedIn[x] === this.measurement) continue;
      countedIn[x] = this.measurement;
      const others =
        this.countTwists(map, 4 * x) + this.countTwists(map, 4 * x + 2) ||
        this.countTwists(map, 4 * x + 1) + this.countTwists(map, 4 * x + 3);
      cost += terms[1 + others];
    }
    return cost;
  }

  /** Counts the crossings, not yet counted, in the row of alternating bigons that starts at `corner`. */
  private countTwists(map: PlanarMap, corner: number): number {
    let count = 0;
    for (let next = map.acrossBigon(corner); next >= 0; next = map.acrossBigon(opposite(next))) {
      if ((next ^ corner) & 1 || this.countedIn[crossingOf(next)] === this.measurement) break;
      this.countedIn[crossingOf(next)] = this.measurement;
      count++;
    }
    return count;
  }
}
