/** The programs that can be timed on a link: `khflow compute`, and any external command. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { toPD } from '../src/link/diagram.js';
import { parseLink } from '../src/link/parse.js';
import type { Method } from '../src/pipeline/options.js';
import type { ResultRecord } from '../src/pipeline/record.js';
import { inputError } from '../src/support/errors.js';
import { invariantsOf } from './agreement.js';
import type { Contender } from './compare.js';
import { lastLine, measureScript, measureShell } from './measure.js';

const KHFLOW = fileURLToPath(new URL('../dist/khflow.js', import.meta.url));

export interface Problem {
  name: string;
  /** In any notation that `khflow compute` takes. */
  link: string;
  /** Only this quantum degree. */
  q?: number;
}

export interface Variant {
  label: string;
  flags?: string[];
  mirror?: boolean;
}

export interface Peer {
  name: string;
  /** A shell command, with the placeholders `{file}` and `{q}`. */
  command: string;
}

export function khflowOn({ link, q }: Problem, method: Method, { label, flags = [], mirror }: Variant): Contender {
  const args = ['compute', link, '--method', method, '--format', 'json', ...flags];
  if (mirror) args.push('--mirror');
  if (q !== undefined) args.push(`--q=${mirror ? -q : q}`);
  return {
    label,
    measure: (bounds) => measureScript(KHFLOW, args, bounds),
    answer: (output) => invariantsOf(JSON.parse(output) as ResultRecord, mirror ?? false),
  };
}

export function parsePeer(text: string): Peer {
  const match = /^([^=\s]+)=(.*\{file\}.*)$/s.exec(text);
  if (match === null) throw inputError(`--peer takes NAME='command {file} {q}', not "${text}".`);
  return { name: match[1], command: match[2] };
}

/** The peers that can do a problem: one whose command has no `{q}` cannot be asked for a single degree. */
export function peersOn({ name, link, q }: Problem, peers: readonly Peer[]): Contender[] {
  const crossings = toPD(parseLink(link).diagram).map((edges) => `X[${edges.join(',')}]`);
  return peers
    .filter(({ command }) => q === undefined || command.includes('{q}'))
    .map(({ name: label, command }) => ({
      label,
      async measure(bounds) {
        const folder = mkdtempSync(join(tmpdir(), 'khflow-bench-'));
        try {
          const file = join(folder, 'link.txt');
          writeFileSync(file, `${name} = PD[${crossings.join(',')}]\n`);
          const quoted = `'${file.replaceAll("'", "'\\''")}'`;
          const filled = command.replaceAll('{q}', String(q ?? '')).replaceAll('{file}', () => quoted);
          const sample = await measureShell(filled, bounds);
          const own = /^seconds:\s*(\d+(?:\.\d+)?)$/.exec(lastLine(sample.output));
          return own ? { ...sample, seconds: Number(own[1]) } : sample;
        } finally {
          rmSync(folder, { recursive: true });
        }
      },
    }));
}
