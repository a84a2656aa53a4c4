import { join } from 'node:path';
import { packState, STATE_FORMAT, unpackState } from '@exdate/history';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { ROOT } from '../support/command.ts';
import { pinnedJournals, readPinned } from './pinned-histories.ts';
import { JOURNALS, replayTo, STATES } from './saved-states.ts';

// If one of these fails, users' checkpoints no longer mean what they did. Raise STATE_FORMAT, and pin the new one.

it('goes on from the checkpoints that an earlier release wrote, to the pinned seals', async () => {
  const states = readPinned(STATES);
  let count = 0;
  for await (const journal of pinnedJournals(JOURNALS)) {
    const name = `${journal.seed} ${journal.partition}`;
    if (!states[name]) break;
    const saved = await unpackState(
      states[name].map((part) => Buffer.from(part, 'base64')),
      name,
    );
    expect(saved, name).toEqual(replayTo(journal, saved.link.number).saved);
    expect(replayTo(journal, Infinity, saved).lastSeal.digest, name).toBe(journal.pinned.at(-1));
    count += 1;
  }
  expect(count).toBeGreaterThan(25);
});

it('replays each pinned history to its seals through a checkpoint', async () => {
  for await (const journal of pinnedJournals(JOURNALS)) {
    const { seed, pinned } = journal;
    const { parts } = await packState(replayTo(journal, 1 + (seed % pinned.length)).saved, '');
    const replay = replayTo(journal, Infinity, await unpackState(parts, ''));
    expect(replay.lastSeal.digest, `seed ${seed}`).toBe(pinned.at(-1));
  }
});

it('keeps the fields of the saved state', async () => {
  const file = join(ROOT, 'packages/history/src/replay.ts');
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const program = ts.createProgram([file], ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options);
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  const shapes = new Set<string>();
  const seen = new Set();

  /** A new code or kind is no new shape, so each literal counts as its primitive. */
  function kindOf(type): string {
    if (type.isUnion())
      return [...new Set(type.types.map(kindOf))]
        .filter((kind) => kind !== 'undefined')
        .sort()
        .join('|');
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)))
      return checker.typeToString(checker.getBaseTypeOfLiteralType(type));
    const [container] = /(Array|Map|Set)$/.exec(type.symbol?.name ?? '') ?? [];
    if (container || checker.isTupleType(type))
      return `${container ?? 'Array'}<${checker.getTypeArguments(type).map(kindOf).join(', ')}>`;
    if (!seen.has(type)) {
      seen.add(type);
      const fields = type.getProperties().map((field) => {
        const mark = field.flags & ts.SymbolFlags.Optional ? '?' : '';
        return `${field.name}${mark}: ${kindOf(checker.getTypeOfSymbol(field))}`;
      });
      shapes.add(fields.sort().join('; '));
    }
    return 'object';
  }
  kindOf(checker.getDeclaredTypeOfSymbol(exported.find(({ name }) => name === 'Saved')));
  await expect([...shapes].sort().join('\n')).toMatchFileSnapshot(`state-format-${STATE_FORMAT}.txt`);
});
