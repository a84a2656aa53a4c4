import type { Findings, Place } from '../findings.ts';
import { quote } from '../printable.ts';

export interface Statement extends Place {
  readonly value: string;
}

/**
 * What a notice says, field by field. A notice says most things twice: in prose and in a formula, or in
 * two languages. Whichever way it does, two values for one field are a contradiction.
 */
export class Statements {
  private readonly stated = new Map<string, Statement>();
  private readonly doubted = new Set<string>();

  constructor(private readonly findings: Findings) {}

  /** An undefined value is one that could not be read, and whose fault is already reported. */
  state(field: string, value: string | undefined, { line, text }: Place): void {
    const earlier = this.stated.get(field);
    if (value === undefined) this.doubted.add(field);
    else if (!earlier) this.stated.set(field, { value, line, text });
    else if (earlier.value !== value) this.contradict(field, { value, line, text }, earlier);
  }

  contradict(subject: string, one: Statement, other: Statement): void {
    const here = `${quote(one.text)} gives ${one.value}`;
    const there = `line ${other.line}, ${quote(other.text)}, gives ${other.value}`;
    this.findings.fault(one.line, `the notice contradicts itself on ${subject}: ${here}, but ${there}`);
  }

  get(field: string): Statement | undefined {
    return this.stated.get(field);
  }

  /** The value for the notice, whose line is then shown as its source. */
  take(field: string): string | undefined {
    const statement = this.stated.get(field);
    if (statement) this.findings.source(field, statement);
    return statement?.value;
  }

  require(field: string, expected: string): void {
    if (this.stated.has(field) || this.doubted.has(field)) return;
    this.findings.fault(undefined, `${field} is missing: expected ${expected}`);
  }
}
