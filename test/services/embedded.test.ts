import { it } from 'vitest';
import { scratch } from '../support/command.ts';
import { lifeOfAnAction } from './life-of-an-action.ts';

it('rehearses, approves, books, corrects, cancels, audits and restores', { timeout: 600_000 }, () =>
  lifeOfAnAction(() => ['--data', scratch()]),
);
