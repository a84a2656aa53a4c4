import iconv from 'iconv-lite';
import { describe, expect, it, vi } from 'vitest';
import { decodeText } from '../../src/text/decode-text.ts';

const TEXT = 'Avis\nSociété Générale: l’action, 1,00 €';
const RUSSIAN = iconv.encode('account\nСбербанк', 'windows-1251');

describe('decodeText', () => {
  it.each([
    ['utf-8', false],
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16le', false],
    ['utf-16be', true],
    ['utf-16be', false],
    ['utf-32le', true],
    ['utf-32be', true],
  ])('reads %s, with a byte-order mark: %s', (encoding, addBOM) => {
    expect(decodeText(iconv.encode(TEXT, encoding, { addBOM }), 'f')).toBe(TEXT);
  });

  it('reads Western text as windows-1252, and says so', () => {
    const onWarning = vi.fn();
    expect(decodeText(iconv.encode(TEXT, 'windows-1252'), 'f', undefined, onWarning)).toBe(TEXT);
    expect(onWarning).toHaveBeenCalledExactlyOnceWith({
      file: 'f',
      line: 2,
      message: 'is not UTF-8, and was read as windows-1252: if that is wrong, give --encoding',
    });
  });

  it.each([RUSSIAN, iconv.encode('a\nSociété', 'macintosh'), iconv.encode('a\r\nSociété', 'cp850')])(
    'asks for any other code page',
    (bytes) => {
      expect(() => decodeText(bytes, 'f')).toThrow('f:2: is not UTF-8: name its encoding with --encoding');
    },
  );

  it('takes the named encoding, unless the bytes are Unicode', () => {
    expect(decodeText(RUSSIAN, 'f', 'windows-1251')).toBe('account\nСбербанк');
    expect(decodeText(Buffer.from(TEXT), 'f', 'windows-1251')).toBe(TEXT);
  });

  it('names the line of a stray byte in UTF-8', () => {
    const bytes = Buffer.concat([Buffer.from(`${TEXT}\nCaf`), Buffer.of(0xe9)]);
    expect(() => decodeText(bytes, 'f')).toThrow('f:3: mixes UTF-8 with another encoding');
    expect(() => decodeText(bytes, 'f', 'utf-8')).toThrow('f:3: holds bytes that are not UTF-8');
  });

  it('refuses an unknown encoding, and bytes that are not text', () => {
    expect(() => decodeText(RUSSIAN, 'f', 'klingon')).toThrow(
      'f: --encoding "klingon" is not a known encoding',
    );
    expect(() => decodeText(Buffer.of(1, 2, 3, 4, 5, 6), 'f')).toThrow('f: is not a text file');
  });
});
