import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

const REPORTS = ['series-adjustments', 'positions', 'position-adjustments', 'equalisation-payments'];

/** No cell of the benchmark's book needs quotes. */
async function* rowsOf(file: string): AsyncGenerator<string[], void> {
  for await (const line of createInterface(createReadStream(file))) yield line.split(',');
}

/** Each row in these columns, sorted, since the script has an order of its own. */
async function figuresOf(file: string, columns: readonly string[]): Promise<string[]> {
  const figures: string[] = [];
  let places: number[] | undefined;
  for await (const cells of rowsOf(file)) {
    if (places) {
      // The script gives an expiry as a day, and Exdate gives a usual one as its month.
      figures.push(
        places.map((place, at) => cells[place]?.slice(0, columns[at] === 'expiry' ? 7 : undefined)).join(),
      );
      continue;
    }
    const missing = columns.find((name) => !cells.includes(name));
    if (missing) throw new Error(`${file} has no column ${missing}`);
    places = columns.map((name) => cells.indexOf(name));
  }
  return figures.sort();
}

/** Throws unless the script's four reports and Exdate's are equal, in every column of the script's but the id. */
export async function requireSameFigures(sqlFolder: string, exdateFolder: string): Promise<void> {
  for (const report of REPORTS) {
    const sqlFile = join(sqlFolder, `sql-${report}.csv`);
    let columns: string[] = [];
    for await (const header of rowsOf(sqlFile)) {
      // The script spells a strike in its ids with two places.
      columns = header.filter((name) => name !== 'id');
      break;
    }
    const theirs = await figuresOf(sqlFile, columns);
    const ours = await figuresOf(join(exdateFolder, `${report}.csv`), columns);
    if (theirs.length === 0 || theirs.length !== ours.length)
      throw new Error(`${report}: the script has ${theirs.length} rows, and Exdate has ${ours.length}`);
    const at = theirs.findIndex((row, index) => row !== ours[index]);
    if (at >= 0)
      throw new Error(`${report} differs in ${columns.join()}\nSQL:    ${theirs[at]}\nExdate: ${ours[at]}`);
  }
}
