import { factIdOf, NEED_APPROVAL, type InputFact, type Override } from '@exdate/book';
import { inputOf, type InputName } from '@exdate/messages';
import type { LogReference } from '@exdate/runtime';
import { carrying, type Decider } from './decision.ts';
import { InputReader, type Inputs } from './read-inputs.ts';

/** Files on their way to the input topics. Its fields are filled as its batches are taken. */
export class Publication {
  readonly reader: InputReader;
  readonly rows = new Map<InputName, number>();
  /** What `void` takes, each with its file's path if that is not plain from the id. */
  readonly ids: ([id: string] | [id: string, path: string])[] = [];
  /** They carry the facts that wait for a second person. */
  readonly overrides: Override[] = [];

  /** `deciderOf` is asked only if some fact needs a second person. */
  constructor(
    inputs: Inputs,
    private readonly reference: LogReference,
    private readonly deciderOf: () => Decider,
  ) {
    this.reader = new InputReader(inputs, reference, { namesFiles: true });
  }

  async *batches(): AsyncIterable<readonly InputFact[]> {
    const { reader, reference, rows, ids } = this;
    const unapproved: InputFact[] = [];
    for await (const facts of reader.checkedFacts()) {
      for (const fact of facts) {
        rows.set(inputOf(fact), (rows.get(inputOf(fact)) ?? 0) + 1);
        if (fact.type === 'notice' || fact.type === 'complete-file') ids.push([factIdOf(fact)]);
      }
      if (reference.approveAll && facts.some(({ type }) => NEED_APPROVAL.includes(type)))
        unapproved.push(...facts);
      else yield facts;
    }
    if (unapproved.length > 0) this.overrides.push(...carrying('send', unapproved, this.deciderOf()));
    yield this.overrides;
    for (const [path, id] of reader.fileIds) ids.push([id, path]);
    if (reference.lacks('overrides')) ids.length = 0;
  }
}
