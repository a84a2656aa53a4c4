export function getOrAdd<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

/** By code unit, never by locale: the order of results is sealed, and must be the same everywhere. */
export function compare(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function sortedBy<Item>(items: Iterable<Item>, key: (item: Item) => string): Item[] {
  return [...items].sort((a, b) => compare(key(a), key(b)));
}

export function distinctSorted(texts: Iterable<string>): string[] {
  return [...new Set(texts)].sort();
}

export function dropWhere<Key, Value>(map: Map<Key, Value>, gone: (key: Key, value: Value) => boolean): void {
  for (const [key, value] of map) if (gone(key, value)) map.delete(key);
}

/** Where a text stands, or would stand, in a sorted list. */
export function placeIn(sorted: readonly string[], text: string): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? text) < text) low = middle + 1;
    else high = middle;
  }
  return low;
}
