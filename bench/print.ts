/** Timings as the rows of a Markdown table, which can be printed as they come. */
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { formatBytes, formatSeconds, plural } from '../src/support/units.js';
import { VERSION } from '../src/support/version.js';
import { median, type Timing } from './compare.js';

const COLUMNS = { case: 16, run: 20, median: 8, spread: 18, ratio: 6, memory: 8, result: 11 };
const WIDTHS = Object.values(COLUMNS);

function row(cells: string[]): string {
  return `| ${cells.map((cell, index) => cell.padEnd(WIDTHS[index])).join(' | ')} |`;
}

export function heading(): string {
  const machine = `${cpus()[0]?.model}, ${plural(availableParallelism(), 'core')}, ${formatBytes(totalmem())}`;
  return [
    `khflow ${VERSION}, Node.js ${process.versions.node}, ${type()}, ${machine}`,
    '',
    row(Object.keys(COLUMNS)),
    row(WIDTHS.map((width) => '-'.repeat(width))),
  ].join('\n');
}

/** The ratio is a run's median time over that of the case's top row. */
export function rows(name: string, timings: Timing[]): string {
  return timings
    .map((timing, index) => {
      const { label, seconds, bytes } = timing;
      const ratio = median(timing) / median(timings[0]);
      return row([
        index === 0 ? name : '',
        label,
        seconds.length > 0 ? formatSeconds(median(timing)) : '',
        seconds.length > 1 ? `${formatSeconds(seconds[0])} to ${formatSeconds(seconds.at(-1)!)}` : '',
        Number.isFinite(ratio) ? ratio.toFixed(ratio < 10 ? 2 : 1) : '',
        bytes === undefined ? '' : formatBytes(bytes),
        verdict(timing, index === 0),
      ]);
    })
    .join('\n');
}

function verdict({ disagrees, failure }: Timing, isReference: boolean): string {
  if (disagrees) return 'DISAGREES';
  if (failure) return failure.message.trim();
  if (disagrees === undefined) return 'not checked';
  return isReference ? 'reference' : 'agrees';
}
