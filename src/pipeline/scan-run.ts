/** The coordinator's side of the scan: take the crossings in turn, close, and frame what may carry a square. */
import type { Diagram } from '../link/diagram.js';
import { demandOfSquares } from '../scan/closing.js';
import { emptyComplex, type Step } from '../scan/step.js';
import { planScan } from '../scan/tiles.js';
import type { Question } from './options.js';
import type { Diagrams } from './record.js';
import { type Run, scoped } from './runner.js';
import { FramingRun, SCAN_SLICING, stepOptions } from './scan-framing.js';

export function runScan(diagram: Diagram, question: Question, outer: Run, slicing = SCAN_SLICING): Promise<Diagrams> {
  const { marked, coefficients, q } = question;
  const plan = planScan(diagram, marked);
  const { tiles } = plan;
  return scoped(outer, async (run) => {
    const { runner, onProgress } = run;
    const framingRun = new FramingRun(tiles.length, run, slicing, q === undefined);
    const isTiny = ({ differential }: Step['before']): boolean => differential.target.length < slicing.tinyTerms;
    let complex = emptyComplex();
    let step: Step | undefined;
    for (const [index, tile] of tiles.entries()) {
      const before = complex;
      // The last crossing's units are left to the Smith form, so that each square can be checked to be a cocycle.
      const input = { before, tile, coefficients, cancel: index < tiles.length - 1 };
      const options = { ...stepOptions(before, index, tiles.length), priority: 2, tiny: isTiny(before) };
      step = { ...(await runner.run('takeStep', input, options)), before };
      complex = step.after;
      framingRun.add(step);
      onProgress({ stage: 'scanning', fraction: (index + 1) / tiles.length });
    }

    const options = { label: 'the closed complex', priority: 2, tiny: isTiny(complex) };
    const closing = await runner.run('closeScan', { step: step!, plan, coefficients, q }, options);
    const diagrams: Diagrams = new Map(closing.diagrams);
    const { squares } = closing;
    if (squares.length === 0) return diagrams;
    const framing = await framingRun.finish(demandOfSquares(complex, squares));
    const arcs = await runner.run('readArcs', { differential: complex.differential, framing, squares }, options);
    squares.forEach((square, index) => {
      const cells = diagrams.get(square.q)!;
      cells.sq2 = cells.sq2.concat(arcs[index]);
    });
    return diagrams;
  });
}
