/** The build fills this in. From source it is undefined. */
declare const EXDATE_VERSION: string | undefined;

export const VERSION = typeof EXDATE_VERSION === 'string' ? EXDATE_VERSION : 'unbuilt';
