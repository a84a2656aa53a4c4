import { fixture } from './read.ts';

export const VONDEL = fixture('vondel-special-dividend.md');
export const NORDLYS = fixture('nordlys-left-alone.txt');
export const TAGUS = fixture('tagus-rights-issue.txt');
export const ARDENNE = fixture('ardenne-demerger.md');
export const LARIO = fixture('lario-idem.txt');

export const ALL = { VONDEL, NORDLYS, TAGUS, ARDENNE, LARIO };

/** A Euronext notice whose `words` start on line 11. */
export function euronext(action: string, words: string, reference = 'Press release of 3 June 2024'): string {
  return `Paris Market
No. CA240614DE
Issue Date: 14 June 2024
Effective Date: 17 June 2024
Contracts: Individual Equity Options SB1
Single Stock Futures SB6
Company: Sablier
ISIN: NL00150VOR18
Corporate action: ${action}
Reference: ${reference}
Details: ${words}`;
}

const COVER = 'AVVISO n.20110\t14 Giugno 2024\tIdem\n';

/** An IDEM notice in Italian whose `words` start on line 6. */
export function idem(action: string, words: string, contracts = 'Opzioni su BRENTA'): string {
  return `${COVER}Società:\tBRENTA
Contratti:\t${contracts}
Corporate action:\t${action}
Data di efficacia:\t17 giugno 2024
Rettifiche:\t${words}`;
}
