/** Table knots, from a folder of files with `name = PD[…]` lines, plain or gzipped. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { inputError, messageOf } from '../src/support/errors.js';

export function tableKnot(folder: string, name: string): string {
  try {
    for (const file of readdirSync(folder).filter((file) => /\.txt(\.gz)?$/.test(file))) {
      const bytes = readFileSync(join(folder, file));
      for (const line of (file.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString().split('\n')) {
        const [key, code] = line.split('=');
        if (code !== undefined && key.trim() === name) return code.trim();
      }
    }
  } catch (error) {
    throw inputError(`Cannot read the tables in ${folder}: ${messageOf(error)}`);
  }
  throw inputError(`No .txt or .txt.gz file in ${folder} has a line "${name} = PD[…]".`);
}
