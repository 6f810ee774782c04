/** The worker pool. A task says what it costs, and the pool decides where it runs and how many threads help it. */
import { setMaxListeners } from 'node:events';
import {
  inlineRunner,
  linkTasks,
  type LinkTasks,
  type Resources,
  type Runner,
  type TaskOptions,
} from '../compute/runner.js';
import { outputOf, type Input, type Output, type Reply, type Request } from '../compute/tasks.js';
import { abortedError, isOverBudget } from '../support/errors.js';
import { useMemoryGauge } from '../support/limits.js';
import { type Board, closeBoard, isClosed, newBoard } from './board.js';
import { compileThriftily } from './compiler.js';
import { POOL_GRAIN } from './grain.js';
import { NODE_MEMORY } from './memory-gauge.js';
import { type Claim, Roster, THREAD_BYTES } from './roster.js';
import { Thread } from './thread.js';

/** A task that asks for this runs alone, on a new thread. */
const ALL_MEMORY = Infinity;

const USUAL_WARM_UP = 0.15;

/** Work that was expected to be brief is no longer so after this many milliseconds. */
const BRIEF_AGE = 50;

function isShort(reply: Reply): boolean {
  return 'code' in reply && reply.code === 'memory' && !reply.isLimit;
}

/** Idle threads may take up at most half of the budget. */
export function threadsWithin(memory: number): number {
  return Math.max(1, Math.floor(memory / 2 / THREAD_BYTES));
}

export class WorkerPool<Tasks extends LinkTasks> implements Runner<Tasks> {
  readonly threads: number;
  readonly memory: number;
  private readonly roster: Roster;
  private readonly born = performance.now();

  /** No thread starts until a task needs it. */
  constructor(
    { threads, memory }: Resources,
    private readonly grain = POOL_GRAIN,
  ) {
    useMemoryGauge(NODE_MEMORY);
    this.threads = threads;
    this.memory = memory;
    this.roster = new Roster({ threads, memory });
  }

  async run<Name extends keyof Tasks & string>(
    name: Name,
    input: Input<Tasks, Name>,
    options: TaskOptions,
  ): Promise<Output<Tasks, Name>> {
    const { seconds = Infinity, signal, deadline } = options;
    const whole = Math.max(seconds, options.whole ?? 0);
    if (whole > USUAL_WARM_UP || performance.now() - this.born > BRIEF_AGE) compileThriftily();
    // Each running task listens to the signal, and Node.js warns of more than ten listeners.
    if (signal) setMaxListeners(0, signal);
    if (this.isForCaller(seconds, whole, options.warmUp) && name in linkTasks) {
      try {
        return await (inlineRunner(this.memory) as Runner<Tasks>).run(name, input, options);
      } catch (error) {
        // Only as a task of the pool can it have the memory that the workers hold.
        if (!this.roster.hasThreads || !isOverBudget(error)) throw error;
      }
    }
    const request = { name, input, limits: { memory: this.memory, deadline } };
    const isWithdrawn = (): boolean => this.roster.isClosed || signal?.aborted === true;
    const { priority = 0, bytes = 0, warmUp = USUAL_WARM_UP } = options;
    const claim = { kind: name, priority, bytes, whole, perThread: this.grain.payback * warmUp, isWithdrawn };
    let reply = await this.attempt(request, options, claim);
    // The budget is the whole process's, so it may have been other tasks, idle threads or garbage that used it up.
    if (isShort(reply)) reply = await this.attempt(request, options, { ...claim, bytes: ALL_MEMORY });
    // This link is given up, and the next need not suffer for it.
    if (isShort(reply)) this.roster.widen();
    if ('code' in reply && isWithdrawn()) throw abortedError();
    return outputOf(reply, options.label);
  }

  /** Ends the threads, and with them any task that is still running. */
  close(): Promise<void> {
    return this.roster.close();
  }

  /**
   * A lone worker is no quicker than the calling thread, and only keeps that one free to hear signals. So it starts with
   * the earliest long task, or with work so long that its code would otherwise be compiled twice.
   */
  private isForCaller(seconds: number, whole: number, warmUp?: number): boolean {
    const { brief, briefAlone } = this.grain;
    if (whole < brief) return true;
    if (this.threads > 1 || this.roster.hasThreads) return false;
    return seconds < brief && (warmUp === undefined || whole < briefAlone);
  }

  private attempt(request: Request, options: TaskOptions, claim: Claim): Promise<Reply> {
    const { seconds = Infinity, divisible, onProgress, onStart, onEnd, signal } = options;
    const { limits } = request;
    return this.roster.onThread(claim, async (given) => {
      const isAlone = claim.bytes === ALL_MEMORY;
      const thread = isAlone ? await this.roster.renew() : given;
      if (!(thread instanceof Thread)) return thread;
      const size = divisible && !isAlone ? Math.min(this.threads, Math.ceil(seconds / this.grain.helper)) : 1;
      const board = size > 1 ? newBoard(size, this.grain) : undefined;
      const stop = (): void => void thread.end();
      if (signal?.aborted) stop();
      signal?.addEventListener('abort', stop);
      onStart?.();
      try {
        const failures = board ? this.callHelpers(board, claim, limits) : [];
        const bytes = options.isTidy ? 0 : (options.bytes ?? 0);
        const reply = await thread.exchange({ request, limits, board, bytes }, onProgress);
        return 'output' in reply ? reply : (failures[0] ?? reply);
      } finally {
        if (board) setImmediate(closeBoard, board);
        onEnd?.();
        signal?.removeEventListener('abort', stop);
      }
    });
  }

  /** Returns a list that gets their failures. Helpers wait for much of their time, so half the threads prefer other work. */
  private callHelpers(board: Board, lead: Claim, limits: Request['limits']): Reply[] {
    const failures: Reply[] = [];
    for (let helper = 1; helper < board.size; helper++) {
      const claim = {
        ...lead,
        kind: `help with ${lead.kind}`,
        priority: 2 * helper < this.threads ? lead.priority : -Infinity,
        bytes: 0,
        isOptional: true,
        isWithdrawn: () => isClosed(board),
      };
      void this.roster.onThread(claim, async (thread) => {
        const reply = await thread.exchange({ limits, board, bytes: 0 });
        if ('code' in reply) failures.push(reply);
        closeBoard(board);
        return reply;
      });
    }
    return failures;
  }
}
