import type { TableKind } from './options.ts';

export type CellType =
  | 'name'
  | 'code'
  | 'venue'
  | 'put-call'
  | 'version'
  | 'side'
  | 'dividend-kind'
  | 'expiry'
  | 'day'
  | 'strike'
  | 'money'
  | 'decimal'
  | 'fraction'
  | 'whole';

export interface Column {
  readonly name: string;
  readonly type: CellType;
  /** The column's own name wins over these, so a file may hold both `price` and `close`. */
  readonly synonyms: readonly string[];
}

export interface Layout {
  readonly title: string;
  readonly columns: readonly Column[];
  /** Each need is met by any one of its sets of columns. */
  readonly needs: readonly (readonly (readonly string[])[])[];
  /** What a row is about. A line with none of these is a title, a total or a note. */
  readonly subject: readonly string[];
  /** The column that `defaultDate` fills. */
  readonly dated?: string;
}

function column(name: string, type: CellType, synonyms = ''): Column {
  return { name, type, synonyms: synonyms === '' ? [] : synonyms.split(', ') };
}

function each(...names: string[]): Layout['needs'] {
  return names.map((name) => [[name]]);
}

const DATE =
  'business date, business day, trade date, trading date, trading day, report date, as of, as of date';
const SEQUENCE = column('sequence', 'whole', 'seq, seq no, sequence number');
const ISIN = column('isin', 'code', 'isin code, underlying isin, share isin');

const SERIES = [
  column('venue', 'venue', 'exchange, market, mic'),
  column('contract', 'code', 'contract code, product, product code, product id, symbol, ticker, class, code'),
  column(
    'expiry',
    'expiry',
    'expiry date, expiry month, expiration, expiration date, exp, exp date, maturity, maturity date, maturity month, contract month, delivery month',
  ),
  column(
    'put_call',
    'put-call',
    'call/put, p/c, c/p, put or call, call or put, call put flag, option type, type, right, call, put',
  ),
  column('strike', 'strike', 'strike price, exercise price'),
  column(
    'lot_size',
    'decimal',
    'lot, multiplier, contract multiplier, contract size, trading unit, shares per lot',
  ),
  column('version', 'version', 'version number, series version, ver'),
];

const SERIES_NEEDS = each('contract', 'expiry', 'put_call', 'strike', 'lot_size');
const SERIES_SUBJECT = ['contract', 'expiry'];

export const LAYOUTS: Readonly<Record<TableKind, Layout>> = {
  'open-positions': {
    title: 'positions',
    columns: [
      column(
        'account',
        'name',
        'account id, account no, account number, account code, account name, acct, acc, a/c, client, portfolio',
      ),
      ...SERIES,
      column('long', 'whole', 'long qty, long quantity, long lots, long position, qty long, longs'),
      column('short', 'whole', 'short qty, short quantity, short lots, short position, qty short, shorts'),
      column('quantity', 'whole', 'qty, net, net qty, net quantity, net position, net lots, position, lots'),
      column('side', 'side', 'long/short, l/s, buy/sell, b/s, direction'),
      column('as_of', 'day', `date, position date, ${DATE}`),
      SEQUENCE,
    ],
    needs: [...each('account'), ...SERIES_NEEDS, [['long', 'short'], ['quantity']]],
    subject: SERIES_SUBJECT,
    dated: 'as_of',
  },
  'settlement-prices': {
    title: 'prices',
    columns: [
      ...SERIES,
      column(
        'price',
        'money',
        'settlement price, settlement, settle, settle price, daily settlement price, dsp, close, closing price',
      ),
      column('date', 'day', `price date, ${DATE}`),
      SEQUENCE,
    ],
    needs: [...SERIES_NEEDS, ...each('price')],
    subject: SERIES_SUBJECT,
    dated: 'date',
  },
  'series-values': {
    title: 'series values',
    columns: [
      ...SERIES,
      column(
        'equalisation',
        'money',
        'equalization, equalisation payment, equalization payment, equalisation amount, per lot, amount',
      ),
      column('fair_value', 'money', 'theoretical value, theoretical price'),
      column('volatility', 'fraction', 'vol, implied volatility, implied vol'),
      column('adjusted_isin', 'code', 'isin, new isin'),
      column('notice', 'name', 'notice id'),
      column('date', 'day', 'effective, effective date, ex date'),
      SEQUENCE,
    ],
    needs: [...SERIES_NEEDS, [['equalisation'], ['fair_value'], ['volatility'], ['adjusted_isin']]],
    subject: SERIES_SUBJECT,
    dated: 'date',
  },
  'share-closes': {
    title: 'closes',
    columns: [
      column('date', 'day', `price date, close date, ${DATE}`),
      ISIN,
      column('price', 'money', 'close, closing price, close price, official close'),
      SEQUENCE,
    ],
    needs: each('date', 'isin', 'price'),
    subject: ['date', 'isin'],
  },
  dividends: {
    title: 'dividends',
    columns: [
      ISIN,
      column('ex_date', 'day', 'ex dividend date, ex div date, ex day'),
      column(
        'amount',
        'money',
        'dividend, dividend amount, dividend per share, gross, gross amount, gross dividend',
      ),
      column('kind', 'dividend-kind', 'type, dividend type, dividend kind'),
      column('currency', 'code', 'ccy, currency code, dividend currency'),
      column('rate', 'decimal', 'fx, fx rate, exchange rate'),
      SEQUENCE,
    ],
    needs: each('isin', 'ex_date', 'amount'),
    subject: ['isin', 'ex_date'],
  },
};
