/** The build fills these in. From source they are undefined. */
declare const EXDATE_VERSION: string | undefined;
declare const EXDATE_BUILD: string | undefined;

export const VERSION = typeof EXDATE_VERSION === 'string' ? EXDATE_VERSION : 'unbuilt';

/** A digest of the source. Unbuilt code may change at any time, so it trusts no snapshot but its own. */
export const BUILD = typeof EXDATE_BUILD === 'string' ? EXDATE_BUILD : `unbuilt ${process.pid} ${Date.now()}`;
