/** Runs the contenders of a comparison in turn, and checks that they agree. */
import { KhflowError } from '../src/support/errors.js';
import type { Bounds, Sample } from './measure.js';

export interface Contender {
  label: string;
  measure(bounds: Bounds): Promise<Sample>;
  /** Its output in a form that every contender must share. An external program has none, and is only timed. */
  answer?(output: string): string | undefined;
}

export interface Comparison {
  name: string;
  /** The others are compared with the one at the head of the list. */
  contenders: Contender[];
}

export interface Plan extends Bounds {
  repeats: number;
  /** The repeats of an external program. */
  peerRepeats: number;
}

export interface Timing {
  label: string;
  external: boolean;
  /** The time of each run that finished, ascending. */
  seconds: number[];
  /** The largest peak of any run. */
  bytes?: number;
  /** Why it was not run again. */
  failure?: KhflowError;
  /** Absent if its output was not compared. */
  disagrees?: boolean;
}

/** Each round runs every contender once, so that a change in the machine's speed falls on all alike. */
export async function compare({ contenders }: Comparison, plan: Plan): Promise<Timing[]> {
  const timings = contenders.map(({ label, answer }): Timing => ({ label, external: !answer, seconds: [] }));
  let expected: string | undefined;
  for (let round = 0; round < Math.max(plan.repeats, plan.peerRepeats); round++) {
    for (const [index, contender] of contenders.entries()) {
      const timing = timings[index];
      if (timing.failure || round >= (timing.external ? plan.peerRepeats : plan.repeats)) continue;
      try {
        const { seconds, bytes, output } = await contender.measure(plan);
        timing.seconds = [...timing.seconds, seconds].sort((a, b) => a - b);
        if (bytes !== undefined) timing.bytes = Math.max(timing.bytes ?? 0, bytes);
        const answer = contender.answer?.(output);
        if (answer !== undefined) timing.disagrees ||= answer !== (expected ??= answer);
      } catch (error) {
        if (!(error instanceof KhflowError) || error.code === 'aborted') throw error;
        timing.failure = error;
      }
    }
  }
  return timings;
}

export function median({ seconds }: Timing): number {
  return (seconds[(seconds.length - 1) >> 1] + seconds[seconds.length >> 1]) / 2;
}

/** A slow external program is a result. Any other failure, or a disagreement, is a fault. */
export function isFault({ disagrees, failure, external }: Timing): boolean {
  return disagrees === true || (failure !== undefined && !(external && failure.code === 'timeout'));
}
