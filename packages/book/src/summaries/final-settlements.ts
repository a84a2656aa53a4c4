import {
  dividendPeriodStart,
  expiryIn,
  expiryLabel,
  packageValue,
  type Day,
  type Priced,
} from '@exdate/rules';
import { distinctSorted } from '../collections.ts';
import { line, remark, type Line } from '../lines/line.ts';
import type { Heritage } from '../notices/heritage.ts';
import { dividendPrice, packageFor, type Future } from './dividends.ts';
import type { ContractView } from './contract-view.ts';

/** The EDSP of each dividend future and package future whose expiry day has closed. */
export function finalSettlements(view: ContractView): Line[] {
  const { state, plan, closed } = view;
  const { venue, code: contract } = state;
  const named = plan.heritages.flatMap((heritage) => namedExpiries(heritage, view));
  const expiries = distinctSorted([...state.maturities.keys(), ...named]);

  return expiries
    .filter((expiry) => expiry >= state.frozenBefore && expiry <= closed)
    .flatMap((expiry) => {
      const heritage = plan.heritages.findLast(({ from }) => from <= expiry);
      if (!heritage || heritage.type === 'option') return [];
      const isNamed = !heritage.ended && namedExpiries(heritage, view).includes(expiry);
      const versions = distinctSorted([...view.futureVersions(expiry), ...(isNamed ? [''] : [])]);
      return versions.flatMap((version) =>
        settlementOf({ venue, contract, expiry, version }, heritage, view),
      );
    });
}

function namedExpiries({ type, steps }: Heritage, { state }: ContractView): Day[] {
  if (type !== 'dividend-future') return [];
  return steps.flatMap(({ notice, cumDay }) => {
    const months = notice.dividends?.maturities?.filter((maturity) => maturity.includes('-')) ?? [];
    return months
      .flatMap((month) => expiryIn(state.venue, state.code, month) ?? [])
      .filter((expiry) => expiry > cumDay);
  });
}

function settlementOf(future: Future, heritage: Heritage, view: ContractView): Line[] {
  const { venue, contract, expiry, version } = future;
  const { notice, currency } = heritage;
  const priced = priceOf(future, heritage, view);
  if (!priced) return [];
  const identity = `${venue}:${contract}:${expiry}:${version}`;
  const name = `final settlement of ${contract} ${expiryLabel(venue, contract, expiry)}${version && ` version ${version}`}`;
  if ('missing' in priced)
    return [
      remark(identity, expiry, { notice, kind: 'waiting', text: `${priced.missing}, for the ${name}` }),
    ];
  const { price, working, warnings = [] } = priced;
  return [
    line('final-settlements', identity, expiry, {
      notice,
      ...future,
      price,
      currency,
      date: expiry,
      working,
    }),
    ...warnings.map((warning) =>
      remark(identity, expiry, { notice, kind: 'warnings', text: `The ${name} ${warning}` }),
    ),
  ];
}

function priceOf(future: Future, heritage: Heritage, view: ContractView): Priced | undefined {
  const basket = packageFor(heritage.basis, future);
  if (heritage.type === 'future' && !basket) return undefined;
  const since = [dividendPeriodStart(future.expiry), view.horizon];
  const open = view.undecided.find(
    ({ effective }) => effective <= future.expiry && since.some((day) => effective >= day),
  );
  if (open) return { missing: `the adjustment ${open.id}` };
  if (heritage.type === 'dividend-future' || !basket) return dividendPrice(future, heritage, view.shares);
  const value = packageValue(basket, (isin) => view.shares.closes(isin, future.expiry, future.venue)[0]);
  return 'missing' in value ? { missing: `${value.missing} on ${future.expiry}` } : value;
}
