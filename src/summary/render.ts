/** A summary as text, HTML or CSV. */
import { csvLine, type CsvField } from '../report/formats/csv-table.js';
import { htmlPage } from '../report/formats/html-page.js';
import { element, escapeMarkup, withCharacterReferences } from '../report/formats/markup.js';
import { COLOURS } from '../report/formats/style.js';
import { htmlTable, textTable, widestText } from '../report/formats/tables.js';
import { toAscii, toHtml, toUnicode, wordsOf } from '../report/formats/typesetting.js';
import { printable, shortened } from '../report/formats/user-text.js';
import { sumOf, wrapWords } from '../support/collections.js';
import { summandCounts } from './content.js';
import { summaryBlocks, type Block, type Phrase } from './outline.js';
import type { Summary } from './summary.js';

export interface SummaryFormat {
  /** How many rows of each list it shows. */
  rows: number;
  render(summary: Summary, ascii: boolean): Generator<string>;
}

export const SUMMARY_FORMATS = {
  text: { rows: 25, render: text },
  html: { rows: 1000, render: html },
  csv: { rows: Infinity, render: csv },
} satisfies Record<string, SummaryFormat>;

const WIDTH = 100;
const LONGEST_NAME = 36;

function* text(summary: Summary, ascii: boolean): Generator<string> {
  const set = ascii ? toAscii : toUnicode;
  const words = (phrase: Phrase): string[] =>
    typeof phrase === 'string' ? wordsOf(phrase).map(set) : (printable(phrase.text, ascii).match(/\S{1,100}/gu) ?? []);
  const linesOf = (block: Block): string[] => {
    if (block.kind === 'flag') return [...block.lines, ''];
    if (block.kind !== 'table') {
      const lines = wrapWords(block.phrases.flatMap(words), WIDTH);
      if (block.kind === 'title') return [...lines, ''];
      if (block.kind === 'heading') return ['', ...lines, set('─').repeat(lines[0].length)];
      return block.kind === 'subheading' ? ['', ...lines] : lines;
    }
    const { columns, rows } = block;
    const whole = [columns.map(({ head }) => head), ...rows].map((row) =>
      row.map((cell, column) => {
        const room = column === row.length - 1 ? 4 * WIDTH : LONGEST_NAME;
        return typeof cell === 'string' ? set(cell) : shortened(printable(cell.text, ascii), room);
      }),
    );
    // The last column goes on in further lines.
    const taken = sumOf([...columns.keys()].slice(0, -1), (column) => widestText(whole.map((row) => row[column])) + 2);
    const room = Math.max(LONGEST_NAME, WIDTH - taken - 2);
    const cells = whole.flatMap((row) =>
      wrapWords(row.at(-1)!.match(new RegExp(`\\S{1,${room}}`, 'gu')) ?? [''], room).map((line, at) => [
        ...row.slice(0, -1).map((cell) => (at > 0 ? '' : cell)),
        line,
      ]),
    );
    return textTable(cells, (column) => Boolean(columns[column].isNumeric));
  };
  for (const block of summaryBlocks(summary, SUMMARY_FORMATS.text.rows, ascii))
    for (const line of linesOf(block)) yield `${line.trimEnd()}\n`;
}

const STYLE = `
h1 { margin-bottom: 0.8rem; }
h3 { margin: 1.6rem 0 0.3rem; font-size: 1.05rem; }
p { overflow-wrap: anywhere; }
td { max-width: 36rem; overflow-wrap: break-word; }
.scroll { max-height: 34rem; width: fit-content; max-width: 100%; }
thead th { position: sticky; top: 0; background: ${COLOURS.paper}; box-shadow: 0 1px ${COLOURS.ink}; }
.warning, .flag { padding: 0.3rem 0.7rem; border-left: 3px solid ${COLOURS.arc}; }
.flag { margin: 0.6rem 0; max-width: 52rem; background: ${COLOURS.highlight}; }
.flag code { user-select: all; }
@media print { .scroll { max-height: none; } }
`;

const TAGS = { title: 'h1', heading: 'h2', subheading: 'h3', paragraph: 'p', note: 'p', warning: 'p' };

function* html(summary: Summary, ascii: boolean): Generator<string> {
  const set = (phrase: Phrase): string =>
    typeof phrase === 'string' ? toHtml(phrase) : escapeMarkup(printable(phrase.text));
  const markupOf = (block: Block): string => {
    if (block.kind === 'flag') {
      const [claim, standing, command] = block.lines.map((line) => escapeMarkup(line.trim()));
      return `<div class="flag"><p><strong>${claim}</strong> ${standing}</p><p><code>${command}</code></p></div>`;
    }
    if (block.kind !== 'table')
      return element(TAGS[block.kind], { class: block.kind }, block.phrases.map(set).join(' '));
    const { columns, rows } = block;
    const cells = [columns.map(({ head }) => head), ...rows].map((row) => row.map(set));
    const table = htmlTable(cells, (column) => Boolean(columns[column].isNumeric));
    return element('div', { class: 'scroll', tabindex: 0 }, table);
  };
  const body = summaryBlocks(summary, SUMMARY_FORMATS.html.rows, false).map(markupOf);
  const page = htmlPage(`Summary of ${shortened(printable(summary.files.join(', ')), 60)}`, body, STYLE);
  yield ascii ? withCharacterReferences(page) : page;
}

const COLUMNS = [
  'section',
  'theory',
  'index',
  'link',
  'q',
  'summand',
  'degree',
  'copies',
  'links',
  'kind',
  'detail',
] as const;

/** One table, whose `section` column says what each row is. */
function* csv(summary: Summary, ascii: boolean): Generator<string> {
  const line = (row: Partial<Record<(typeof COLUMNS)[number], CsvField>>): string =>
    csvLine(
      COLUMNS.map((column) => row[column]).map((field) =>
        typeof field === 'string' ? printable(field, ascii) : field,
      ),
    );
  const spelled = (name?: string): CsvField => (name && ascii ? toAscii(name) : name);
  yield csvLine(COLUMNS);
  for (const list of [summary.proven, summary.candidates]) {
    for (const { name, proven, command, ...flag } of list.rows())
      yield line({
        section: 'conjecture',
        ...flag,
        summand: spelled(name),
        kind: proven ? 'proven' : 'candidate',
        detail: command,
      });
  }
  for (const { text, isFault } of summary.remarks)
    yield line({ section: 'state', kind: isFault ? 'fault' : 'note', detail: text });
  for (const counted of summary.theories.values()) {
    const theory = counted.name;
    yield line({ section: 'total', theory, links: counted.links, kind: 'results' });
    if (counted.squares !== 'none') yield line({ section: 'total', theory, links: counted.withSq2, kind: 'sq2' });
    for (const { section, list } of counted.lists)
      yield line({ section: 'total', theory, links: list.links, kind: section.id, detail: spelled(section.subject) });
    for (const { name, copies, links, example } of summary.isSearch ? [] : summandCounts(counted))
      yield line({ section: 'summand', theory, ...example, summand: spelled(name), copies, links });
    for (const { section, list } of counted.lists) {
      for (const { summand, detail = '', beside, set, ...row } of list.rows()) {
        const piece = { summand: spelled(summand?.name), degree: summand?.degree, copies: summand?.count };
        yield line({
          section: section.id,
          theory,
          ...row,
          ...piece,
          kind: set === undefined ? spelled(section.subject) : `set ${set}`,
          detail: beside ?? (ascii ? toAscii : toUnicode)(detail),
        });
      }
    }
  }
  if (summary.isSearch) return;
  for (const [kind, links] of summary.failures.classes) yield line({ section: 'failures', kind, links });
  for (const { code, message, ...link } of summary.failures.rows())
    yield line({ section: 'failure', ...link, kind: code, detail: message });
}
