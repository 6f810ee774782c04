/** All the results of a file, or those of some names, for a command that shows each in full. */
import { statsOf } from '../files/opening.js';
import { inFull } from '../record/brief.js';
import type { ResultRecord } from '../record/record.js';
import { printable } from '../report/formats/user-text.js';
import { pickRecord } from '../results/pick.js';
import { ResultsReader } from '../results/reader.js';
import type { FailureRecord } from '../results/stored.js';
import { inputError, quoted } from '../support/errors.js';
import { countLinks } from './counted.js';

const MOST_RECORDS = 1000;

/** A reader, if the file has results, and not links. */
export async function openIfResults(file: string): Promise<ResultsReader | undefined> {
  if (!statsOf(file)?.isFile()) return undefined;
  const reader = await ResultsReader.open(file).catch(() => undefined);
  for (const { text } of reader?.lines() ?? [])
    return /"format"\s*:/.test(text) && /"(khflow|error|degrees)"\s*:/.test(text) ? reader : undefined;
  return undefined;
}

/** Those of a census come in the order of its input. `warn` hears of what is missing. */
export async function readRecords(
  reader: ResultsReader,
  names: readonly string[] | undefined,
  warn: (message: string) => void,
): Promise<ResultRecord[]> {
  if (names) return names.map((name) => pickRecord(reader, name));
  let count = 0;
  for (const { text } of reader.lines()) if (text.includes('"format"') && ++count > MOST_RECORDS) break;
  if (count <= 1 || count > MOST_RECORDS) return [pickRecord(reader)];
  const records: ResultRecord[] = [];
  const add = (record: ResultRecord): void => void records.push(inFull(record));
  const onFailure = ({ name }: FailureRecord): void => warn(`${quoted(name)} has no result in ${reader.name}.`);
  const remarks = await countLinks([reader.readable], { onResult: add, onNewS: add, onFailure, onContested: () => {} });
  for (const { text, isFault } of remarks) if (isFault) warn(printable(text));
  if (records.length === 0) throw inputError(`${reader.name} has no result that can be shown.`);
  return records;
}
