// node duckdb.js FOLDER SCRIPT: runs a script of SQL in a folder, as a process of its own like `exdate adjust`.
import { readFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';

const [folder, script] = process.argv.slice(2);
const sql = readFileSync(script, 'utf8');
process.chdir(folder);
const connection = await (await DuckDBInstance.create()).connect();
await connection.run(sql);
