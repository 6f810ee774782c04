import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './process.js';

/** A record as a census stores it, as link `index` of `total`. */
export function placed(record, index: number, total: number, more = {}) {
  return { ...record, census: { series: 'abc', index, total, key: `key${index}`, options: '--method scan', ...more } };
}

export function failure(name: string, code = 'timeout') {
  return { format: 1, name, error: { code, message: 'It stopped.' } };
}

export const jsonLines = (records): string => records.map((record) => `${JSON.stringify(record)}\n`).join('');

/** Writes each list of records, or each text, to a file of its own. The last path is that of no file. */
export function stored(...contents): string[] {
  const folder = temporaryFolder();
  return [...contents, undefined].map((content, index) => {
    const path = join(folder, `${index}.jsonl`);
    if (content !== undefined) writeFileSync(path, Array.isArray(content) ? jsonLines(content) : content);
    return path;
  });
}
