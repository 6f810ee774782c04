/** What is done with lists and maps all over. */

/** The value at a key, which is made if there is none. */
export function remembered<Key, Value>(
  values: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = values.get(key);
  if (value === undefined) values.set(key, (value = make()));
  return value;
}

/** The keys and the items of each stay in the order in which they come. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) remembered(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** Adds to the count at a key, and returns the sum. */
export function countUp<Key>(counts: Map<Key, number>, key: Key, more = 1): number {
  return counts.set(key, (counts.get(key) ?? 0) + more).get(key)!;
}

export function sumOf<Item>(items: readonly Item[], valueOf: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + valueOf(item), 0);
}

/** Each once. */
export function ascending(numbers: Iterable<number>): number[] {
  return [...new Set(numbers)].sort((a, b) => a - b);
}

/** Cuts a list into runs, each of one item or of as many as fit the room. */
export function gather<Item>(items: readonly Item[], room: number, sizeOf: (item: Item) => number): Item[][] {
  const runs: Item[][] = [];
  let used = Infinity;
  for (const item of items) {
    const size = sizeOf(item);
    if (used + size > room) [runs[runs.length], used] = [[], 0];
    runs[runs.length - 1].push(item);
    used += size;
  }
  return runs;
}

/** Words in lines of at most so many columns. A word that is longer has a line to itself. */
export function wrapWords(words: readonly string[], columns: number): string[] {
  return gather(words, columns + 1, ({ length }) => length + 1).map((line) => line.join(' '));
}
