/** The conditions that make a `FlowCategory` a framed 1-flow category (section 3.1 of the paper). */
import { inputError, KhflowError } from '../support/errors.js';
import {
  type Bit,
  bit,
  type FlowCategory,
  type FlowObject,
  type Interval,
  type Path,
  pathKey,
  pathSign,
} from './category.js';

export interface Fault {
  condition: 'grading' | 'boundary' | 'sign' | 'compatibility';
  /** The names of the two objects whose moduli space is at fault, the upper one before the lower. */
  objects: [string, string];
  message: string;
}

const MOST_FAULTS = 10;

/** The compatibility check visits each product of an interval and a point, and their number is quadratic. */
const MOST_PRODUCTS = 5_000_000;

/** Throws an input error that lists the faults of a category, if it has any. */
export function checkCategory(category: FlowCategory): void {
  const faults = findFaults(category, MOST_FAULTS + 1);
  if (faults.length === 0) return;
  const lines = faults.slice(0, MOST_FAULTS).map((fault) => fault.message);
  if (faults.length > MOST_FAULTS) lines.push('There are more faults.');
  throw inputError(['This is not a framed 1-flow category.', ...lines].join('\n  '));
}

/** Up to `limit` faults. Each condition assumes the ones before it, so all the faults are of one condition. */
export function findFaults(category: FlowCategory, limit = MOST_FAULTS): Fault[] {
  for (const check of [gradingFaults, boundaryFaults, signFaults, compatibilityFaults]) {
    const faults: Fault[] = [];
    for (const found of check(category)) if (faults.push(found) === limit) break;
    if (faults.length > 0) return faults;
  }
  return [];
}

function fault(condition: Fault['condition'], upper: FlowObject, lower: FlowObject, cause: string): Fault {
  const message = `The ${condition} condition fails between ${upper.name} and ${lower.name}: ${cause}.`;
  return { condition, objects: [upper.name, lower.name], message };
}

function describe({ upper, lower }: Path): string {
  return `(${lower.name}, ${upper.name}) through ${upper.lower.name}`;
}

function* gradingFaults(category: FlowCategory): Generator<Fault> {
  for (const upper of category.objects) {
    const { points, circles } = category.from(upper);
    const degrees = (lower: FlowObject): string => `but their degrees are ${upper.degree} and ${lower.degree}`;
    for (const { lower, name } of points)
      if (upper.degree - lower.degree !== 1)
        yield fault('grading', upper, lower, `the point ${name} must go down by one degree, ${degrees(lower)}`);
    for (const { lower } of circles)
      if (upper.degree - lower.degree !== 2)
        yield fault('grading', upper, lower, `a circle must go down by two degrees, ${degrees(lower)}`);
  }
}

/** Each path from a to c is the end of exactly one interval of M(a, c). */
function* boundaryFaults(category: FlowCategory): Generator<Fault> {
  for (const upper of category.objects) {
    const used = new Set<string>();
    for (const { lower, ends } of category.from(upper).intervals) {
      for (const end of ends) {
        const [above, below] = [end.upper, end.lower];
        if (above.lower !== below.upper)
          yield fault('boundary', upper, lower, `the points ${below.name} and ${above.name} do not form a path`);
        else if (above.upper !== upper || below.lower !== lower) {
          const cause = `an interval ends at ${describe(end)}, which goes from ${above.upper.name} to ${below.lower.name}`;
          yield fault('boundary', upper, lower, cause);
        } else if (used.has(pathKey(end)))
          yield fault('boundary', upper, lower, `the path ${describe(end)} is used as an end more than once`);
        used.add(pathKey(end));
      }
    }
    for (const path of category.paths(upper))
      if (!used.has(pathKey(path)))
        yield fault('boundary', upper, path.lower.lower, `no interval ends at the path ${describe(path)}`);
  }
}

/** The two ends of an interval have opposite signs. */
function* signFaults(category: FlowCategory): Generator<Fault> {
  for (const upper of category.objects) {
    for (const { lower, ends } of category.from(upper).intervals) {
      if (pathSign(ends[0]) !== pathSign(ends[1])) continue;
      const sign = pathSign(ends[0]) === 0 ? 'positive' : 'negative';
      yield fault('sign', upper, lower, `the ends ${ends.map(describe).join(' and ')} of an interval are both ${sign}`);
    }
  }
}

/** The interval that ends at a path, and its other end. */
type Crossing = (path: Path) => { interval: Interval; end: Path };

function* compatibilityFaults(category: FlowCategory): Generator<Fault> {
  const across = new Map<string, ReturnType<Crossing>>();
  let products = 0;
  for (const object of category.objects) {
    for (const interval of category.from(object).intervals) {
      interval.ends.forEach((end, side) => across.set(pathKey(end), { interval, end: interval.ends[1 - side] }));
      products += category.from(interval.lower).points.size;
    }
    if (products > MOST_PRODUCTS)
      throw new KhflowError(
        'memory',
        `The compatibility condition is too large to check: at ${object.name}, the boundaries ∂M(a, d) pass ` +
          `${MOST_PRODUCTS} products of an interval and a point. Use a category with fewer points.`,
      );
  }
  const cause = 'the sum of 1 + f̃(C) over the components C of the boundary of their moduli space is odd';
  for (const upper of category.objects)
    for (const [lower, sum] of compatibilitySums(category, upper, (path) => across.get(pathKey(path))!))
      if (sum === 1) yield fault('compatibility', upper, lower, cause);
}

/** For each d three degrees below a, the sum of 1 + f̃(C) over the components C of ∂M(a, d). */
function compatibilitySums(category: FlowCategory, a: FlowObject, cross: Crossing): Map<FlowObject, Bit> {
  const sums = new Map<FlowObject, Bit>();
  const add = (d: FlowObject, value: number): void => void sums.set(d, bit((sums.get(d) ?? 0) + value));
  const { points, intervals, circles } = category.from(a);

  for (const circle of circles) for (const point of category.from(circle.lower).points) add(point.lower, circle.frame);
  for (const point of points) for (const circle of category.from(point.lower).circles) add(circle.lower, circle.frame);

  // Every other component alternates between the sides {P} × J and I × {Q}.
  const visited = new Map([...intervals].map((interval) => [interval, new Set<number>()]));
  for (const [start, seen] of visited) {
    for (const startPoint of category.from(start.lower).points) {
      if (seen.has(startPoint.id)) continue;
      let [path, point, sum] = [start.ends[0], startPoint, 1];
      do {
        const above = cross(path);
        const below = cross({ upper: above.end.lower, lower: point });
        visited.get(above.interval)!.add(point.id);
        sum += 1 + point.sign + above.interval.frame + below.interval.frame;
        [path, point] = [{ upper: above.end.upper, lower: below.end.upper }, below.end.lower];
      } while (point !== startPoint || cross(path).interval !== start);
      add(startPoint.lower, sum);
    }
  }
  return sums;
}
