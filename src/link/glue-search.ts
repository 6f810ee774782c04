import { Random } from '../support/random.js';
import type { Diagram } from './diagram.js';
import { PlanarMap } from './planar-map.js';
import { crossingOf, opposite } from './slots.js';

export interface SearchOptions {
  seed?: number;
  /** The number of moves to try. By default it grows with the smallest cube found so far. */
  steps?: number;
}
export const P = { hot: 0.6, cold: 0.25, up: 0.05, fl: 0.02, round: 2000 };

export function fewestRegions(diagram: Diagram, { seed = 1, steps }: SearchOptions = {}): Diagram {
  const random = new Random(seed);
  const [current, trial, best] = [new PlanarMap(diagram), new PlanarMap(diagram), new PlanarMap(diagram)];
  const cubeCost = costFunction();
  current.removeKinksAndBigons();
  best.copyFrom(current);
  trial.copyFrom(current);
  let currentCost = cubeCost(current);
  let bestCost = currentCost;
  for (let step = 0; step < (steps ?? 5000) && current.size > 0; step++) {
    if (!randomMove(trial, random)) continue;
    trial.removeKinksAndBigons();
    const cost = cubeCost(trial);
    const temperature = P.hot + (P.cold - P.hot) * ((step / P.round) % 1);
    if (cost > currentCost && random.fraction() > Math.exp((currentCost - cost) / temperature)) {
      trial.copyFrom(current);
      continue;
    }
    current.copyFrom(trial);
    currentCost = cost;
    if (cost < bestCost - 1e-9) {
      best.copyFrom(current);
      bestCost = cost;
    }
  }
  return best.toDiagram();
}

function randomMove(map: PlanarMap, random: Random): boolean {
  const kind = random.fraction();
  if (kind < P.fl) return map.flype(random.below(4 * map.size));
  if (kind > P.fl + P.up) {
    for (let tries = 0; tries < 16; tries++) if (map.slideTriangle(random.below(4 * map.size))) return true;
    return false;
  }
  const corner = random.below(4 * map.size);
  const second = map.nextCorner(corner);
  const third = map.nextCorner(second);
  const parity = (second ^ third) & 1 ? random.below(2) : ~second & 1;
  map.slideTriangle(third === corner ? map.addKink(corner, parity === 1) : map.addBigon(corner, third, parity === 0));
  return true;
}

function costFunction(): (map: PlanarMap) => number {
  const weights: number[] = [];
  let counted = new Uint8Array(0);
  return (map) => {
    while (weights.length <= map.size) weights.push(Math.log(2 * weights.length + 1));
    if (counted.length < map.size) counted = new Uint8Array(2 * map.size);
    counted.fill(0);
    let cost = 0;
    for (let x = 0; x < map.size; x++) {
      if (counted[x]) continue;
      counted[x] = 1;
      let length = 1;
      for (let axis = 4 * x; axis < 4 * x + 2 && length === 1; axis++) {
        for (let corner = axis; corner < 4 * x + 4; corner += 2) {
          for (let next = map.acrossBigon(corner); next >= 0; next = map.acrossBigon(opposite(next))) {
            if (counted[crossingOf(next)]) break;
            counted[crossingOf(next)] = 1;
            length++;
          }
        }
      }
      cost += weights[length];
    }
    return cost;
  };
}
