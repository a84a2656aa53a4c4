import { UnusableState } from './parts.ts';

// JSON for plain data. What JSON lacks is an object with one key, which no field's name starts like:
// {"$map": [key, value, ...]}, {"$set": [item, ...]} and {"$bigint": "123"}. Undefined fields are left out.

/** Throws for a value that would not come back as it is. */
export function toJson(value: unknown): string {
  return JSON.stringify(tagged(value));
}

/** Throws `UnusableState`. */
export function fromJson(text: string): unknown {
  try {
    return untagged(JSON.parse(text));
  } catch {
    throw new UnusableState('it is not the JSON of a state');
  }
}

function tagged(value: unknown): unknown {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null || Number.isFinite(value))
    return value;
  if (typeof value === 'bigint') return { $bigint: String(value) };
  if (typeof value !== 'object') throw new TypeError(`A checkpoint cannot hold this ${typeof value}`);
  // Most of a book is lists of numbers, which need no copy.
  if (Array.isArray(value)) return value.every(Number.isFinite) ? value : value.map(tagged);
  if (value instanceof Set) return { $set: Array.from(value, tagged) };
  if (value instanceof Map) {
    const $map: unknown[] = [];
    for (const [key, item] of value) $map.push(tagged(key), tagged(item));
    return { $map };
  }
  const fields: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(value)) if (field !== undefined) fields[name] = tagged(field);
  return fields;
}

/** Reuses what it is given. */
function untagged(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length; at++)
      if (typeof value[at] === 'object') value[at] = untagged(value[at]);
    return value;
  }
  const fields = value as Record<string, unknown>;
  const { $map, $set, $bigint } = fields;
  if (typeof $bigint === 'string') return BigInt($bigint);
  if (Array.isArray($set)) return new Set($set.map(untagged));
  if (Array.isArray($map)) {
    const map = new Map<unknown, unknown>();
    for (let at = 0; at < $map.length; at += 2) map.set(untagged($map[at]), untagged($map[at + 1]));
    return map;
  }
  for (const name in fields) if (typeof fields[name] === 'object') fields[name] = untagged(fields[name]);
  return fields;
}
