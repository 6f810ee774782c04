/** From a link to its checked record. */
import { setMaxListeners } from 'node:events';
import { type Diagram, diagramFromPD, mirror } from '../link/diagram.js';
import { jonesWork } from '../link/jones.js';
import { type Link, parseLink } from '../link/parse.js';
import { simplify } from '../link/simplify.js';
import { inputError, KhflowError, LimitError } from '../support/errors.js';
import { plural } from '../support/units.js';
import { checkFailure, findFault } from './checks.js';
import { runCube } from './cube-run.js';
import { type ComputeOptions, type Method, type Progress, type Question, questionOf, resourcesOf } from './options.js';
import { WorkerPool } from './pool.js';
import { makeRecord, type ResultRecord } from './record.js';
import { bounded, type Run } from './runner.js';
import { runScan } from './scan-run.js';
import { degreesOfShard } from './shard.js';
import { storeFor } from './store.js';
import { otherMethod, verify } from './verify.js';

/** A link by name or in any notation that the command line takes, or a PD code as lists of four edge labels. */
export type LinkInput = string | readonly (readonly number[])[];

/**
 * Computes the Khovanov cohomology of a link with its second Steenrod square.
 * Every failure is a `KhflowError`, except one thrown by `onProgress`. No thread outlives the call.
 */
export async function compute(link: LinkInput, options: ComputeOptions = {}): Promise<ResultRecord> {
  const question = questionOf(options);
  const parsed = await linkOf(link);
  return withPool(options, (run) => computeRecord(parsed, question, run));
}

export async function linkOf(link: LinkInput): Promise<Link> {
  if (typeof link === 'string') return parseWithNames(link);
  if (!Array.isArray(link) || !link.every(Array.isArray))
    throw inputError('A link is a string, or a PD code as a list of lists.');
  return { name: JSON.stringify(link), diagram: diagramFromPD(link) };
}

/** The tables are loaded only for a text that has a name in it. */
async function parseWithNames(text: string): Promise<Link> {
  let hasName = false;
  try {
    return parseLink(text, { resolveName: () => void (hasName = true) });
  } catch (error) {
    if (!hasName) throw error;
  }
  const { nameResolver } = await import('../link/tables/names.js');
  return parseLink(text, { resolveName: nameResolver() });
}

/** Does some work on a pool of its own. */
export async function withPool<T>(options: ComputeOptions, work: (run: Run) => Promise<T>): Promise<T> {
  const pool = new WorkerPool(resourcesOf(options));
  const { checkpoint: folder, onWarning: warn = () => {} } = options;
  const checkpointing = folder === undefined ? undefined : { folder, warn };
  const callbackFailure = new AbortController();
  // Each running task listens to the signal, and Node.js warns of more than ten listeners on the caller's own.
  const signal = AbortSignal.any([callbackFailure.signal, ...(options.signal ? [options.signal] : [])]);
  setMaxListeners(0, signal);
  // Progress arrives in an event handler, where an exception would end the caller's process.
  const onProgress = (progress: Progress): void => {
    try {
      options.onProgress?.(progress);
    } catch (error) {
      callbackFailure.abort(error);
    }
  };
  try {
    return await work({ runner: bounded(pool, { signal }), onProgress, checkpointing }).finally(() =>
      callbackFailure.signal.throwIfAborted(),
    );
  } finally {
    await pool.close();
  }
}

export async function computeRecord(link: Link, question: Question, run: Run): Promise<ResultRecord> {
  const diagram = question.mirror ? mirror(link.diagram) : link.diagram;
  const { length } = diagram.components;
  if (question.marked !== undefined && question.marked >= length) {
    throw inputError(
      `There is no component ${question.marked + 1} to mark: the link has ${plural(length, 'component')}.`,
    );
  }
  try {
    const simplified = simplify(diagram);
    const part = question.shard ? { ...question, q: degreesOfShard(question.shard, diagram, question.q) } : question;
    const runOf = async (method: Method): Promise<Run> => ({
      ...run,
      store: await storeFor(method, diagram, question, run.checkpointing),
    });
    const diagrams = await (question.method === 'scan' ? runScan : runCube)(
      simplified,
      part,
      await runOf(question.method),
    );
    const fault = findFault(diagramToCheck(diagram, simplified), part, diagrams);
    if (fault !== undefined) throw new KhflowError('check', fault);
    const record = makeRecord(question.mirror ? `mirror(${link.name})` : link.name, diagram, question, diagrams);
    if (link.notes?.length) record.notes = question.mirror ? [...link.notes, MIRROR_NOTE] : link.notes;
    if (question.verify)
      record.verified = await verify(simplified, part, diagrams, await runOf(otherMethod(question.method)));
    return record;
  } catch (error) {
    if (error instanceof KhflowError && error.code === 'check') throw checkFailure(error.message, diagram, question);
    throw withAdvice(error, question, diagram);
  }
}

const MIRROR_NOTE = 'Its mirror image was computed.';

/** The Jones polynomial of a diagram with at most this `jonesWork` takes a fraction of a second. */
const CHEAP_JONES_WORK = 50_000;

/** The diagram as it was given, whenever that is cheap, so that the check covers the simplification too. */
function diagramToCheck(given: Diagram, simplified: Diagram): Diagram {
  if (given === simplified) return given;
  const isCheap = jonesWork(given) * Math.max(1, given.crossings.length / 100) <= CHEAP_JONES_WORK;
  return isCheap ? given : simplified;
}

const MEMORY_ADVICE = {
  scan: 'Try a larger --memory, fewer --threads, or a narrower diagram of the link.',
  cube: 'Try --method scan, a larger --memory, --reduced, or only some degrees with --q.',
};

const MANY_COMPONENTS = 12;
const COMPONENTS_ADVICE =
  ' Each component at least doubles the size of the result; the parts of a split link can be computed apart.';

function withAdvice(error: unknown, { method }: Question, { components }: Diagram): unknown {
  if (!(error instanceof KhflowError) || (error.code !== 'memory' && error.code !== 'worker')) return error;
  if (error instanceof LimitError) return error;
  const advice =
    error.code === 'memory'
      ? MEMORY_ADVICE[method]
      : 'Try it again, with fewer --threads or a smaller --memory if the machine is short of memory.';
  return new KhflowError(
    error.code,
    `${error.message} ${advice}${error.code === 'memory' && components.length > MANY_COMPONENTS ? COMPONENTS_ADVICE : ''}`,
  );
}
