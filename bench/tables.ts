/** Table knots, from a folder of files with `name = PD[…]` lines, plain or gzipped. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { inputError, messageOf } from '../src/support/errors.js';
import type { Problem } from './contenders.js';

export function tableKnot(folder: string, name: string): string {
  for (const problem of linksOf(folder)) if (problem.name === name) return problem.link;
  throw inputError(`No .txt or .txt.gz file in ${folder} has a line "${name} = PD[…]".`);
}

/** So many links at equal steps through the files, in the order of their names; or all, if there are fewer. */
export function tableSample(folder: string, size: number): Problem[] {
  const all = [...linksOf(folder)];
  if (all.length === 0) throw inputError(`No .txt or .txt.gz file in ${folder} has a line "name = PD[…]".`);
  const length = Math.min(size, all.length);
  return Array.from({ length }, (_, step) => all[Math.floor(((step + 0.5) * all.length) / length)]);
}

/** The lines of a file in the folder `friends`. */
export function friendsIn(
  folder: string,
  name: string,
): { name: string; pd: number[][]; s_2?: number | null; s_lite_time?: number | null; open?: boolean }[] {
  const file = join(folder, 'friends', `${name}.jsonl.gz`);
  try {
    const lines = gunzipSync(readFileSync(file)).toString().trim().split('\n');
    return lines.map((line) => JSON.parse(line));
  } catch (error) {
    throw inputError(`Cannot read ${file}: ${messageOf(error)}`);
  }
}

/** Those whose s is known, with the seconds that Dunfield and Gong list for it. */
export function zeroFriends(folder: string, leastCrossings: number): (Problem & { seconds: number })[] {
  return friendsIn(folder, 'zero-friends')
    .filter(({ pd, s_2 }) => pd.length >= leastCrossings && s_2 !== null)
    .map(({ name, pd, s_lite_time }) => ({ name, link: JSON.stringify(pd), seconds: s_lite_time ?? Infinity }));
}

function* linksOf(folder: string): Generator<Problem> {
  try {
    for (const file of readdirSync(folder)
      .filter((file) => /\.txt(\.gz)?$/.test(file))
      .sort()) {
      const bytes = readFileSync(join(folder, file));
      for (const line of (file.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString().split('\n')) {
        const [name, code] = line.split('=');
        if (code !== undefined) yield { name: name.trim(), link: code.trim() };
      }
    }
  } catch (error) {
    throw inputError(`Cannot read the tables in ${folder}: ${messageOf(error)}`);
  }
}
