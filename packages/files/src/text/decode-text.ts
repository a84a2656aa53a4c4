import type { Problem } from '../file-refused.ts';
import { chooseDecoding } from './encoding.ts';

/** A whole file as text, without its byte-order mark. Throws FileRefused if the encoding cannot be told. */
export function decodeText(
  bytes: Buffer,
  file: string,
  encoding?: string,
  onWarning?: (problem: Problem) => void,
): string {
  const decoding = chooseDecoding(() => [bytes], file, encoding);
  if (decoding.warning) onWarning?.(decoding.warning);
  const decoder = decoding.decoder();
  return decoder.write(bytes) + (decoder.end() ?? '');
}
