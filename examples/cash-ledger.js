// Keeps each account's cash balance from Exdate's payments, through corrections and restarts.
//
//   node examples/cash-ledger.js out/all ledger.json [--follow]
//
// For Kafka, pass { brokers, registry } to `subscribe` in place of { data }.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { subscribe } from 'exdate';

const [data, file, follow] = process.argv.slice(2);
if (!data || !file) {
  console.error('Usage: node cash-ledger.js LOG_FOLDER LEDGER_FILE [--follow]');
  process.exit(2);
}

const saved = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : { cents: {} };
const balances = new Map(Object.entries(saved.cents).map(([key, cents]) => [key, BigInt(cents)]));

const payments = subscribe({ data }, ['equalisation-payments', 'close-out-payments', 'variation-margin'], {
  from: saved.position,
  untilCaughtUp: follow !== '--follow',
});

for await (const { results, position, caughtUp } of payments) {
  // A correction is a reversal with the opposite amount and then a new booking, so adding up is all it takes.
  for (const { account, currency, amount } of results) {
    const key = `${currency} ${account}`;
    balances.set(key, (balances.get(key) ?? 0n) + BigInt(amount.replace('.', '')));
  }
  // Until then a reversal may still lack its new booking.
  if (!caughtUp) continue;
  save(position);
  if (follow) print();
}
if (!follow) print();

/** Balances and position change in one rename, so a crash neither loses a payment nor counts one twice. */
function save(position) {
  const cents = Object.fromEntries([...balances].map(([key, balance]) => [key, String(balance)]));
  writeFileSync(`${file}.part`, JSON.stringify({ position, cents }), { flush: true });
  renameSync(`${file}.part`, file);
}

function print() {
  for (const key of [...balances.keys()].sort()) {
    const cents = balances.get(key);
    const digits = String(cents < 0n ? -cents : cents).padStart(3, '0');
    const amount = `${cents < 0n ? '-' : ''}${digits.slice(0, -2)}.${digits.slice(-2)}`;
    console.log(`${amount.padStart(14)} ${key}`);
  }
}
