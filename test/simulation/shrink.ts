import type { Input } from './generator/chronicle.ts';
import { simulate } from './simulate.ts';

/** Leaves out all the inputs that the failure does not need, in ever smaller runs. */
export async function shrink(seed: number, history: Input[]) {
  let inputs = history;
  for (const size of [32, 16, 8, 4, 2, 1, 1]) {
    for (let from = inputs.length - size; from >= 0; from -= size) {
      const fewer = inputs.toSpliced(from, size);
      if ((await simulate(seed, fewer)).problems.length > 0) inputs = fewer;
    }
  }
  return inputs;
}
