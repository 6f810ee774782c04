import { isFile } from '../../files/opening.js';
import type { Link } from '../../notation/parse.js';
import { several, TEXT, UNSPLIT } from '../../options/kinds.js';
import { COMPARE_OPTIONS, option } from '../../options/table.js';
import { comparisonOf } from '../../record/comparison.js';
import { readingNotes } from '../../record/notes.js';
import type { ResultRecord } from '../../record/record.js';
import { printable } from '../../report/formats/user-text.js';
import { command } from '../command.js';
import { linksOfArguments } from '../link-argument.js';
import { chosenForm, deliver, outputOptions, tell } from '../output.js';
import { onPool } from '../watch.js';

export const compareCommand = command({
  usage: 'compare <links..>',
  describe: 'Where two links differ, in cohomology or only in summands; or more, side by side',
  operands: 'Links, families such as "T(4,4..9)", files of links, or saved results',
  options: {
    ...COMPARE_OPTIONS,
    name: option(several(TEXT, UNSPLIT), 'Take only this link of each file; may be repeated'),
    ...outputOptions(['text', 'json']),
  },
  examples: [
    'compare 9_42 9_42 --dual',
    'compare "T(4,4..9)" --align',
    'compare results.jsonl --name 11n70 --name 13n2566',
  ],
  async run({ name: names, ...options }, operands) {
    const [{ openIfResults, readRecords }, { comparedLinks }, { comparisonText }] = await Promise.all([
      import('../../summary/records.js'),
      import('../../compute/comparing.js'),
      import('../../report/result/comparison.js'),
    ]);
    const { format, ascii } = chosenForm(options, ['text', 'json'], true);
    const subjects: (Link | ResultRecord)[] = [];
    for (const operand of operands) {
      const reader = await openIfResults(operand);
      if (reader) subjects.push(...(await readRecords(reader, names, tell)));
      else
        for (const name of (isFile(operand) && names) || [undefined])
          subjects.push(...(await linksOfArguments([operand], { name, out: options.out })));
    }
    const links = await onPool(options, (run) => comparedLinks(subjects, options, run));
    tell(...new Set(links.flatMap(({ record }) => readingNotes(record)).map((note) => `Note: ${printable(note)}`)));
    const comparison = comparisonOf(links, options.q);
    deliver(
      format === 'json' ? `${JSON.stringify(comparison)}\n` : comparisonText(links, comparison, ascii),
      options.out,
    );
  },
});
