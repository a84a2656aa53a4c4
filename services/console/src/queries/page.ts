/** A row's place in its list. The next page starts after it, so it costs the same however far in it is. */
export type Key = readonly (string | number)[];

export interface Window {
  readonly after: Key | undefined;
  readonly limit: number;
}

export interface Page<Row> {
  readonly rows: readonly Row[];
  /** Undefined on the last page. */
  readonly next: Key | undefined;
}

/** `found` was asked for with one more than the limit, which tells whether there is a next page. */
export function pageOf<Found, Row>(
  found: readonly Found[],
  { limit }: Window,
  keyOf: (found: Found) => Key,
  rowOf: (found: Found) => Row,
): Page<Row> {
  const last = found.length > limit ? found[limit - 1] : undefined;
  return { rows: found.slice(0, limit).map(rowOf), next: last && keyOf(last) };
}
