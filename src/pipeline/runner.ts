/** How a method's coordinator gets its tasks done, without knowing on which thread. */
import { KhflowError } from '../support/errors.js';
import type { Progress, Resources } from './options.js';
import { type Input, type Output, perform, type Reply, type Report, type TaskName } from './tasks.js';

export interface TaskOptions {
  /** What the task is about, for a message if it fails: `q = 25`. */
  label: string;
  /** Among waiting tasks the highest priority starts soonest. */
  priority?: number;
  /** An estimate of the memory that it needs. */
  bytes?: number;
  /** Done sooner than a thread would start, so done on the calling thread. */
  tiny?: boolean;
  onProgress?: Report;
  signal?: AbortSignal;
  deadline?: number;
}

export interface Runner extends Resources {
  run<Name extends TaskName>(name: Name, input: Input<Name>, options: TaskOptions): Promise<Output<Name>>;
}

/** What the coordinator of one link works with. */
export interface Run {
  runner: Runner;
  onProgress: (progress: Progress) => void;
}

export function abortedError(): KhflowError {
  return new KhflowError('aborted', 'Stopped before the end.');
}

export function outputOf<Name extends TaskName>(reply: Reply<Name>, label: string): Output<Name> {
  if ('output' in reply) return reply.output;
  throw new KhflowError(reply.code, `Could not finish ${label}. ${reply.message}`);
}

/** Does every task at once, on the calling thread. */
export function inlineRunner(memory: number): Runner {
  return {
    threads: 1,
    memory,
    async run<Name extends TaskName>(name: Name, input: Input<Name>, options: TaskOptions): Promise<Output<Name>> {
      const { label, onProgress = () => {}, signal, deadline } = options;
      if (signal?.aborted) throw abortedError();
      return outputOf<Name>(await perform({ name, input, limits: { memory, deadline } }, onProgress), label);
    },
  };
}

/** The same runner, with a signal and a deadline on every task. */
export function bounded(runner: Runner, bounds: Pick<TaskOptions, 'signal' | 'deadline'>): Runner {
  return {
    threads: runner.threads,
    memory: runner.memory,
    run: (name, input, options) => runner.run(name, input, { ...options, ...bounds }),
  };
}
