import { several, TEXT, UNSPLIT } from '../../options/kinds.js';
import { option, SHOWING_OPTIONS, type Given } from '../../options/table.js';
import { restricted } from '../../record/comparison.js';
import type { ResultRecord } from '../../record/record.js';
import { FORMATS } from '../../report/result/render.js';
import { command } from '../command.js';
import { requireOtherOut } from '../link-argument.js';
import { chosenForm, deliverReport, outputOptions, tell } from '../output.js';

export const REPORT_OPTIONS = outputOptions(FORMATS);

const OPTIONS = {
  name: option(several(TEXT, UNSPLIT), 'Only this link of each file; may be repeated'),
  q: SHOWING_OPTIONS.q,
  ...REPORT_OPTIONS,
};

export const renderCommand = command({
  usage: 'render <records..>',
  describe: 'Show saved results in any format, without computing them again',
  operands: 'Files of results',
  options: OPTIONS,
  examples: ['render saved.json --out saved.html', 'render results.jsonl --name 13n3663 --q 1 --format tikz'],
  run: (options, files) => renderFiles(files, options),
});

export async function renderFiles(files: string[], options: Given<typeof OPTIONS>): Promise<void> {
  const form = chosenForm(options, FORMATS);
  const [{ ResultsReader }, { readRecords }] = await Promise.all([
    import('../../results/reader.js'),
    import('../../summary/records.js'),
  ]);
  const records: ResultRecord[] = [];
  for (const file of files) {
    requireOtherOut(file, options);
    records.push(...(await readRecords(await ResultsReader.open(file), options.name, tell)));
  }
  await deliverReport(
    records.map((record) => restricted(record, options.q)),
    form,
    options.out,
  );
}
