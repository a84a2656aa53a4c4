import avro from 'avsc';
import type { SchemaStore } from '../log.ts';
import { incompatibleSchema } from '../refusals.ts';
import type { Database } from './database.ts';

/* eslint-disable @typescript-eslint/require-await -- a failure must reject, as it does on Kafka */
export class EmbeddedSchemas implements SchemaStore {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  async register(subject: string, schema: string): Promise<number> {
    const database = this.#database;
    const text = compact(schema);
    return (
      (await this.idOf(subject, schema)) ??
      database.write('durable', () => {
        if (!this.#versions(subject).every((earlier) => canRead(text, earlier.text))) {
          throw incompatibleSchema(subject);
        }
        const id =
          database.get<{ id: number }>('SELECT id FROM schemas WHERE text = ?', text)?.id ??
          database.run('INSERT INTO schemas (text) VALUES (?)', text);
        database.run('INSERT OR IGNORE INTO subjects VALUES (?, ?)', subject, id);
        return id;
      })
    );
  }

  async idOf(subject: string, schema: string): Promise<number | undefined> {
    const text = compact(schema);
    return this.#versions(subject).find((version) => version.text === text)?.id;
  }

  async schemaOf(id: number): Promise<string | undefined> {
    return this.#database.get<{ text: string }>('SELECT text FROM schemas WHERE id = ?', id)?.text;
  }

  #versions(subject: string): { id: number; text: string }[] {
    return this.#database.all(
      'SELECT id, text FROM subjects JOIN schemas ON id = schema WHERE name = ?',
      subject,
    );
  }
}

function compact(schema: string): string {
  return JSON.stringify(JSON.parse(schema));
}

function canRead(reader: string, writer: string): boolean {
  const typeOf = (text: string): avro.Type => avro.Type.forSchema(JSON.parse(text) as avro.Schema);
  const [readerType, writerType] = [typeOf(reader), typeOf(writer)];
  try {
    readerType.createResolver(writerType);
    return true;
  } catch {
    return false;
  }
}
