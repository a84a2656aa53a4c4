import type { Figure } from '@exdate/rules';

/** Avro holds a decimal as its unscaled value, big-endian, in the fewest two's-complement bytes. */
export function unscaledToBytes(value: bigint): Buffer {
  const bits = (value < 0n ? ~value : value).toString(2).length + 1;
  const length = Math.ceil(bits / 8);
  return Buffer.from(
    BigInt.asUintN(length * 8, value)
      .toString(16)
      .padStart(length * 2, '0'),
    'hex',
  );
}

export function bytesToUnscaled(bytes: Buffer): bigint {
  if (bytes.length === 0 || bytes.length > 64) throw new RangeError(`a decimal of ${bytes.length} bytes`);
  return BigInt.asIntN(bytes.length * 8, BigInt(`0x${bytes.toString('hex')}`));
}

export function unscale(value: Figure, scale: number): bigint {
  const [whole = '', decimals = ''] = value.split('.');
  if (decimals.length > scale) throw new RangeError(`${value} has more than ${scale} decimal places`);
  return BigInt(whole + decimals.padEnd(scale, '0'));
}

export function rescale(unscaled: bigint, scale: number): Figure {
  const digits = (unscaled < 0n ? -unscaled : unscaled).toString().padStart(scale + 1, '0');
  const point = digits.length - scale;
  const decimals = digits.slice(point).replace(/0+$/, '');
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, point)}${decimals && '.'}${decimals}`;
}
