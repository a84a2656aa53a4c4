const MOST_ENTRIES = 100_000;

/** Remembers a pure function's results, and starts afresh when there are too many to keep. */
export function memoized<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  // Keys come in runs, and comparing one is quicker than looking it up.
  let [lastKey, lastValue]: [Key?, Value?] = [];
  return (key) => {
    if (key === lastKey && lastValue !== undefined) return lastValue;
    let value = known.get(key);
    if (value === undefined) {
      if (known.size >= MOST_ENTRIES) known.clear();
      known.set(key, (value = compute(key)));
    }
    lastKey = key;
    return (lastValue = value);
  };
}

/** Remembers a result for as long as its argument, an immutable object, is alive. */
export function memoizedByIdentity<Key extends object, Value>(
  compute: (key: Key) => Value,
): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return memoizedLast((key: Key) => {
    let value = known.get(key);
    if (value === undefined) known.set(key, (value = compute(key)));
    return value;
  });
}

/** Remembers only the last result, for immutable objects that come in runs. */
export function memoizedLast<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  let last: { readonly key: Key; readonly value: Value } | undefined;
  return (key) => (last?.key === key ? last : (last = { key, value: compute(key) })).value;
}

/** As `memoized`, for a function whose arguments come down to one key. */
export function memoizedBy<Arguments extends unknown[], Value>(
  keyOf: (...given: NoInfer<Arguments>) => string,
  compute: (...given: Arguments) => Value,
): (...given: Arguments) => Value {
  const slotOf = memoized<string, { value?: Value }>(() => ({}));
  return (...given) => (slotOf(keyOf(...given)).value ??= compute(...given));
}
