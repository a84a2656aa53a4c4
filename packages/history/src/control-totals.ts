import { getOrAdd, isPayment, sortedBy, type PaymentTopic, type Result } from '@exdate/book';
import { formatCents, type Cents } from '@exdate/rules';

/** The payments of one kind that stand under a notice, in one currency. Money is a decimal string. */
export interface ControlTotal {
  readonly venue: string;
  readonly notice: string;
  readonly currency: string;
  readonly topic: PaymentTopic;
  readonly payments: number;
  readonly reversals: number;
  readonly paid: string;
  readonly received: string;
  readonly net: string;
}

type Sums = Pick<ControlTotal, 'venue' | 'notice' | 'currency' | 'topic'> & {
  payments: number;
  reversals: number;
  paid: Cents;
  received: Cents;
};

/** Summed from the payment records themselves, not taken from the statuses. */
export class ControlTotals {
  private readonly sums = new Map<string, Sums>();
  private readonly bySeries = new WeakMap<object, Sums>();

  add(result: Result): void {
    if (!isPayment(result)) return;
    const sums = this.bySeries.get(result.shared) ?? this.sumsFor(result);
    const { amount } = result.own;
    const isBooking = result.entry === 'booking';
    sums.payments += isBooking ? 1 : -1;
    if (!isBooking) sums.reversals += 1;
    if (amount > 0n === isBooking) sums.received += amount;
    else sums.paid -= amount;
  }

  /** Adds totals that were summed elsewhere: in another partition, or by an earlier audit. */
  include(totals: readonly ControlTotal[]): void {
    for (const total of totals) {
      const sums = this.sumsOf(total, total.topic);
      sums.payments += total.payments;
      sums.reversals += total.reversals;
      sums.paid += centsIn(total.paid);
      sums.received += centsIn(total.received);
    }
  }

  get totals(): ControlTotal[] {
    return sortedBy(this.sums, ([key]) => key).map(([, { paid, received, ...rest }]) => ({
      ...rest,
      paid: formatCents(paid),
      received: formatCents(received),
      net: formatCents(received - paid),
    }));
  }

  private sumsFor({ topic, shared }: Result<PaymentTopic>): Sums {
    const sums = this.sumsOf(shared, topic);
    this.bySeries.set(shared, sums);
    return sums;
  }

  private sumsOf(
    { venue, notice, currency }: Pick<ControlTotal, 'venue' | 'notice' | 'currency'>,
    topic: PaymentTopic,
  ): Sums {
    const start = (): Sums => ({
      venue,
      notice,
      currency,
      topic,
      payments: 0,
      reversals: 0,
      paid: 0n,
      received: 0n,
    });
    return getOrAdd(this.sums, [notice, venue, currency, topic].join('\n'), start);
  }
}

/** The inverse of `formatCents`, which always gives two places. */
function centsIn(amount: string): Cents {
  return BigInt(amount.replace('.', ''));
}
