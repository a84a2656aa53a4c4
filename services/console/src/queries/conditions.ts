/** The conditions of a query. The SQL is the program's own, and values only ever go in as parameters. */
export class Conditions {
  readonly values: unknown[] = [];
  private readonly clauses: string[] = [];

  /** Left out when a value is undefined, as for a filter that was not given. */
  and(clause: string, ...values: unknown[]): this {
    if (values.includes(undefined)) return this;
    this.clauses.push(clause);
    this.values.push(...values);
    return this;
  }

  /** The column starts with a text. Unlike LIKE, it uses an index and knows no wildcards. */
  andStarts(column: string, start: string | undefined): this {
    return this.and(`${column} >= ? AND ${column} < ?`, start, `${start}\u{10FFFF}`);
  }

  get sql(): string {
    return this.clauses.join(' AND ') || 'true';
  }
}
