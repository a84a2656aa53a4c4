/** What was asked for is not in the journal or the archive. The message is for the user. */
export class NotInHistory extends Error {
  override readonly name = 'NotInHistory';
}
