import type { Ambiguous, Convention, Unreadable } from './cells/reading.ts';
import type { Witness } from './evidence.ts';
import { quoted } from './grid.ts';
import type { Field } from './header.ts';
import type { TableOptions } from './options.ts';

const QUESTIONS = {
  decimalMark: { flag: '--decimal-mark', answers: ['point', 'comma'] },
  dateOrder: { flag: '--date-order', answers: ['dmy', 'mdy'] },
} as const;

export interface Settled {
  readonly value: string;
  readonly warning?: string;
}

/**
 * Chooses between a cell's two readings: by its own column, else by the flag, else by the other columns, else
 * by custom. The column outranks the flag because one flag serves every file of a call.
 */
export function settle(
  { question, values, usual, risky }: Ambiguous,
  field: Field,
  evidence: readonly Witness[],
  options: TableOptions,
): Settled | Unreadable {
  const { flag, answers } = QUESTIONS[question];
  const asked = options[question];
  const inFile = evidence.filter(({ shows }) => shows in values);
  const inColumn = inFile.filter((witness) => witness.field === field);
  const [witness, ...others] = inColumn.length > 0 ? inColumn : inFile;
  const dissent = others.find(({ shows }) => shows !== witness?.shows);
  const under = (convention: Convention): string => values[convention] ?? '';
  const either = `could be ${answers.map(under).join(' or ')}`;
  const remedy = `give ${answers.map((answer) => `${flag} ${answer}`).join(' or ')}`;

  if (witness === undefined) {
    const convention = asked ?? usual;
    return convention === undefined ? { why: `${either}: ${remedy}` } : { value: under(convention) };
  }
  if (dissent !== undefined) {
    if (asked !== undefined) return { value: under(asked) };
    return { why: `${either}, as the file has both ${cited(witness)} and ${cited(dissent)}: ${remedy}` };
  }

  const value = under(witness.shows);
  const overruled = asked !== undefined && asked !== witness.shows;
  if (overruled && inColumn.length === 0)
    return { why: `${either}: ${flag} ${asked} contradicts ${cited(witness)}` };
  const doubtful = inColumn.length === 0 && asked === undefined && witness.shows === risky;
  const despite = overruled ? ` and not by ${flag} ${asked}` : '';
  return overruled || doubtful
    ? { value, warning: `was read as ${value}, going by ${cited(witness)}${despite}` }
    : { value };
}

function cited({ field, text, line }: Witness): string {
  return `${field.name} ${quoted(text)} on line ${line}`;
}
