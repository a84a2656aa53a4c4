/** The Confluent framing: a zero byte and a 32-bit schema id, then the Avro body. */
export const HEADER_BYTES = 5;

export function schemaIdOf(message: Buffer): number | undefined {
  if (message.length < HEADER_BYTES || message[0] !== 0) return undefined;
  // By hand, since `readInt32BE` checks its argument, and every record comes through here.
  return ((message[1] ?? 0) << 24) | ((message[2] ?? 0) << 16) | ((message[3] ?? 0) << 8) | (message[4] ?? 0);
}

export function framed(schemaId: number, body: Buffer): Buffer {
  const message = Buffer.allocUnsafe(HEADER_BYTES + body.length);
  message[0] = 0;
  message.writeInt32BE(schemaId, 1);
  body.copy(message, HEADER_BYTES);
  return message;
}

/** Seals and audits look at this alone, because schema ids differ from registry to registry. */
export function bodyOf(message: Buffer): Buffer {
  return message.subarray(HEADER_BYTES);
}
