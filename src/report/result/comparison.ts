/** Some links side by side, for the terminal. */
import type { Compared, LinkComparison } from '../../record/comparison.js';
import { isUnframed, lacksSquares } from '../../record/record.js';
import { ascending, gather, wrapWords } from '../../support/collections.js';
import { textTable, widestText } from '../formats/tables.js';
import { toAscii, toUnicode } from '../formats/typesetting.js';
import { printable, shortened } from '../formats/user-text.js';
import { Outline, qList } from './outline.js';
import { paragraphsText, prose, TEXT_COLUMNS } from './text.js';

const [NARROWEST, WIDEST] = [22, 38];

export function comparisonText(links: readonly Compared[], comparison: LinkComparison, ascii = false): string {
  const set = ascii ? toAscii : toUnicode;
  const { differences, unproven, notCompared, stable } = comparison;
  const outlines = links.map(({ record, degrees }) => new Outline({ ...record, degrees }));
  const names = links.map(({ record: { name }, regrading }) =>
    shortened(printable(regrading.dual ? `dual of ${name}` : name, ascii), NARROWEST),
  );
  const isPair = links.length === 2;
  const degrees = ascending([...differences, ...(isPair ? [] : stable)].map(({ q }) => q));
  const verdictAt = (q: number): string => {
    if (isPair) return differences.find((one) => one.q === q)!.in;
    const from = stable.find((one) => one.q === q)?.from;
    return from === undefined ? '' : names[from];
  };
  const cellsAt = (q: number): string[][] => {
    const from = stable.find((one) => one.q === q)?.from ?? Infinity;
    const room = isPair ? WIDEST : NARROWEST;
    return outlines.map((outline, at) => (at > from ? ['='] : wrapWords(wordsAt(outline, q).map(set), room)));
  };
  const rows = degrees.flatMap((q) => {
    const cells = [[String(q)], [verdictAt(q)], ...cellsAt(q)];
    return Array.from({ length: Math.max(...cells.map(({ length }) => length)) }, (_, line) =>
      cells.map((lines) => lines[line] ?? ''),
    );
  });
  const table = [['q', isPair ? 'differ in' : 'the same from', ...names], ...rows];

  const at = (kind: string): number[] => differences.filter((one) => one.in === kind).map(({ q }) => q);
  const hasSquares = !links.some(({ record }) => lacksSquares(record));
  const isWhole = links.every(({ record }) => !record.onlyQ && !record.shard);
  const theories = new Set(
    links.map(
      ({ record }, index) => `${outlines[index].cohomologyTitle()}${record.space ? `, in $X_${record.space}$` : ''}.`,
    ),
  );
  const findings = [
    at('cohomology').length > 0
      ? `The cohomology differs at ${qList(at('cohomology'))}.`
      : `The cohomology is the same${isWhole ? '' : ' in the degrees compared'}.`,
    at('summands').length > 0 && `Only the summands differ at ${qList(at('summands'))}.`,
    differences.length === 0 &&
      hasSquares &&
      `So are the summands${unproven.length > 0 ? '' : ', and with them the stable homotopy types'}.`,
  ];
  const cautions = [
    unproven.length > 0 &&
      `At ${qList(unproven)} the type is not determined, so ${hasSquares ? 'equal summands do' : 'what agrees does'} not prove equal spaces.`,
    notCompared.length > 0 && `Not compared at ${qList(notCompared)}, which some result lacks.`,
    !isPair && 'The sign = marks a degree that is the same as on its left, and stays so to the last link.',
  ];
  const shifts = links.flatMap(({ regrading: { shiftQ = 0, shiftH = 0 } }, index) =>
    shiftQ || shiftH ? `${names[index]} by (h, q) = (${shiftH}, ${shiftQ})` : [],
  );
  const sentences = (some: (string | false)[]): string[] => prose([some.filter(Boolean).join(' ')], set);
  return paragraphsText([
    [
      ...wrapWords(`${names.join(isPair ? ' and ' : ', ')}:`.split(' '), TEXT_COLUMNS),
      ...prose([...theories], set),
      ...(shifts.length > 0 ? wrapWords(`Shifted: ${shifts.join('; ')}.`.split(' '), TEXT_COLUMNS) : []),
    ],
    isPair ? sentences(findings) : [],
    ...(rows.length > 0 ? inBlocks(table) : []),
    sentences(cautions),
  ]);
}

/** The summands of a degree, or its groups if it has no squares. */
function wordsAt(outline: Outline, q: number): string[] {
  const row = outline.rows.find((other) => other.q === q);
  if (row === undefined) return ['·'];
  if (!isUnframed(row)) return outline.wedge(row);
  return ascending(row.cells).flatMap((h) => (outline.entry(q, h) ? `${outline.entry(q, h)}[${h}]` : []));
}

/** Each block repeats the two leading columns. */
function inBlocks(table: string[][]): string[][] {
  const widthOf = (column: number): number => widestText(table.map((row) => row[column])) + 2;
  return gather([...table[0].keys()].slice(2), TEXT_COLUMNS - widthOf(0) - widthOf(1), widthOf).map((columns) => {
    const rows = table.filter((row) => columns.some((column) => row[column] !== ''));
    return textTable(
      rows.map((row) => [0, 1, ...columns].map((column) => row[column])),
      (column) => column === 0,
    );
  });
}
