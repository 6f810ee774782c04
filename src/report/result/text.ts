/** A result for the terminal, within 100 columns. */
import type { RenderOptions } from '../../options/table.js';
import { hasOnlyS, type ResultRecord } from '../../record/record.js';
import { gather, wrapWords } from '../../support/collections.js';
import { plural } from '../../support/units.js';
import { textTable, widestText } from '../formats/tables.js';
import { toAscii, toUnicode, wordsOf } from '../formats/typesetting.js';
import { printable, shortened } from '../formats/user-text.js';
import { sideBySide, type Chapter, type Table } from './chapter.js';
import { isNotable, Outline, TITLE_LENGTH } from './outline.js';

export const TEXT_COLUMNS = 100;

/** Sets notation as plain text. */
type Setter = (notation: string) => string;

export function renderText(record: ResultRecord, { ascii = false }: RenderOptions = {}): string {
  const outline = new Outline(record);
  const set = ascii ? toAscii : toUnicode;
  const [name, code] = [printable(record.name, ascii), outline.pdCode()];
  const notes = outline.linkNotes(ascii).flatMap((note) => wrapped(note.split(' ')));
  const heading = hasOnlyS(record)
    ? [`${shortened(name, 60)}: ${plural(outline.crossings, 'crossing')}, writhe ${outline.writhe}`, ...notes]
    : [
        ...wrapped([`${shortened(name, TITLE_LENGTH)}:`, ...wordsOf(outline.diagram()).map(set)]),
        ...(code.length < 3 * TEXT_COLUMNS
          ? wrapped(code.split(' '), '', '   ')
          : ['Its PD code is "pd" in --format json.']),
        ...notes,
        ...prose([...outline.provenance(), ...outline.scope()], set),
      ];
  return paragraphsText([heading, ...outline.chapters().flatMap((chapter) => blocksOf(chapter, outline, set))]);
}

export function paragraphsText(blocks: readonly string[][]): string {
  const paragraphs = blocks.filter((lines) => lines.length > 0);
  return `${paragraphs.map((lines) => lines.map((line) => line.trimEnd()).join('\n')).join('\n\n')}\n`;
}

/** Runs of lines, which empty lines will part. */
function blocksOf(
  { kind, title, table, paragraphs = [], note = '' }: Chapter,
  outline: Outline,
  set: Setter,
): string[][] {
  if (kind === 'grid') return [[set(title), ...khovanovTable(outline, set)]];
  if (kind === 'summands')
    return [[set(title), ...wedges(outline, set)], prose([outline.legend(), ...outline.doubts()], set)];
  if (kind === 's') {
    // Scripts read these lines, which have no heads, and in ASCII spell F2, Sq1 and r+.
    const tersely: Setter = (notation) => set(notation).replace(/(?<=F|Sq|\b[rs])[_^]/g, '');
    const lines = textTable(
      table!.rows.map((row) => row.map(tersely)),
      () => false,
    );
    return [hasOnlyS(outline.record) ? lines : [set(title), ...lines], paragraphs.map(tersely)];
  }
  const lines = [set(kind === 'notable' ? `${title} (*)` : title), ...(table ? tableLines(table, set) : [])];
  return [[...lines, ...prose([note], set)], prose(paragraphs, set)];
}

export function prose(paragraphs: readonly string[], set: Setter): string[] {
  return paragraphs.flatMap((notation) => wrapped(wordsOf(notation).map(set)));
}

function wrapped(words: readonly string[], lead = '', indent = lead.replace(/./g, ' ')): string[] {
  const longest = new RegExp(`.{1,${TEXT_COLUMNS - indent.length}}`, 'gu');
  const pieces = words.flatMap((word) => word.match(longest) ?? word);
  return wrapWords(pieces, TEXT_COLUMNS - indent.length).map((line, index) => (index === 0 ? lead : indent) + line);
}

/** In as many blocks of columns as the width needs. */
function khovanovTable(outline: Outline, set: Setter): string[] {
  const degrees = outline.quantumAxis();
  const margin = widestText(['q\\h', ...degrees.map(String)]) + 2;
  const columns = outline.homologicalAxis().map((degree) => {
    // A terminal's ⊕ spills over its neighbours.
    const entries = degrees.map((q) => set(outline.entry(q, degree).replaceAll('⊕', '+')));
    return { degree, entries, width: widestText([String(degree), ...entries]) + 2 };
  });
  return gather(columns, TEXT_COLUMNS - margin - 2, ({ width }) => width).flatMap((block, index) => {
    const line = (label: string, texts: string[]): string =>
      `${label.padStart(margin)} ${set('│')}${texts.map((text, column) => text.padStart(block[column].width)).join('')}`;
    const head = line(
      'q\\h',
      block.map(({ degree }) => String(degree)),
    );
    const rows = degrees.flatMap((q, row) => {
      const texts = block.map(({ entries }) => entries[row] || set('·'));
      return block.some(({ entries }) => entries[row]) ? [line(String(q), texts)] : [];
    });
    const rule = set(`  ${'─'.repeat(margin - 1)}┼${'─'.repeat(head.length - margin - 2)}`);
    return [...(index > 0 ? [''] : []), head, rule, ...rows];
  });
}

function wedges(outline: Outline, set: Setter): string[] {
  const qWidth = widestText(outline.rows.map(({ q }) => String(q)));
  const markWidth = widestText(outline.rows.map(({ marks }) => set(marks)));
  return outline.framedRows.flatMap((row) => {
    const star = row.summands.some(isNotable) ? '*' : ' ';
    const lead = `${star} q = ${String(row.q).padStart(qWidth)}${markWidth > 0 ? ' ' : ''}${set(row.marks).padEnd(markWidth)}   `;
    return wrapped(outline.wedge(row).map(set), lead);
  });
}

function tableLines(table: Table, set: Setter): string[] {
  const aligned = ({ heads, numeric, rows }: Table): string[] =>
    textTable(
      [heads, ...rows].map((row) => row.map(set)),
      (column) => column < numeric,
    );
  const gutter = set('  │');
  const parts = sideBySide(
    table,
    Math.floor((TEXT_COLUMNS + gutter.length) / (aligned(table)[0].length + gutter.length)),
  ).map(aligned);
  return parts[0].map((_, line) => parts.flatMap((part) => part[line] ?? []).join(gutter));
}
