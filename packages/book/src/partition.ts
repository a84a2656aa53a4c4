import { EDITIONS, VENUE_CODES, type Editions, type Venue } from '@exdate/rules';
import { getOrAdd } from './collections.ts';
import type { Contract } from './contract.ts';
import { Outbox } from './outbox.ts';
import { partitionOf } from './partitioning.ts';
import { Shares } from './store/shares.ts';
import { EARLIEST, type CommonState } from './store/state.ts';
import { VenueBook } from './venue-book.ts';

export interface BookOptions {
  readonly partition: number;
  readonly partitions: number;
  readonly editions?: Editions;
}

/** The venues of one journal partition, and what they have in common. */
export class Partition {
  readonly number: number;
  readonly editions: Editions;
  readonly shares: Shares;
  readonly outbox: Outbox;
  private readonly venues = new Map<Venue, VenueBook>();

  constructor(
    private readonly options: BookOptions,
    readonly common: CommonState,
  ) {
    this.number = options.partition;
    this.editions = options.editions ?? EDITIONS;
    this.shares = new Shares(common.shares);
    this.outbox = new Outbox(common);
  }

  owns(venue: Venue, contract: string): boolean {
    return partitionOf(venue, contract, this.options.partitions) === this.number;
  }

  allVenues(): VenueBook[] {
    return VENUE_CODES.filter((venue) => this.common.venues.has(venue)).map((venue) => this.venue(venue));
  }

  allContracts(): Contract[] {
    return this.allVenues().flatMap(({ contracts }) => contracts);
  }

  venue(venue: Venue): VenueBook {
    const known = this.venues.get(venue);
    if (known) return known;
    const state = getOrAdd(this.common.venues, venue, () => ({
      closed: EARLIEST,
      horizon: EARLIEST,
      editions: [{ from: EARLIEST, edition: this.common.settings.edition }],
      notices: new Map(),
      approvers: new Map(),
    }));
    return getOrAdd(this.venues, venue, () => new VenueBook(venue, state, this));
  }
}
