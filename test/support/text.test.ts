import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Lines } from '../../src/support/lines';
import { decode, encode, encodingFaults } from '../../src/support/text';

const TEXT = '#!/bin/sh\necho é\n';
const CRLF = TEXT.replaceAll('\n', '\r\n');
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

describe('decode', () => {
  it.each([
    ['UTF-8', Buffer.from(TEXT), []],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`), ['a byte-order mark (BOM)']],
    ['CRLF', Buffer.from(CRLF), ['Windows line ends (CRLF)']],
    ['CRLF converted twice', Buffer.from(CRLF.replaceAll('\n', '\r\n')), ['Windows line ends (CRLF)']],
    ['CR', Buffer.from(TEXT.replaceAll('\n', '\r')), ['old Mac line ends (CR)']],
    ['UTF-16 from Notepad', utf16(`\ufeff${CRLF}`), ['UTF-16 encoding', 'Windows line ends (CRLF)']],
    ['UTF-16BE', utf16(`\ufeff${TEXT}`).swap16(), ['UTF-16 encoding']],
    ['UTF-16LE with no mark', utf16(TEXT), ['UTF-16 encoding']],
    ['UTF-16BE with no mark', utf16(TEXT).swap16(), ['UTF-16 encoding']],
    ['a legacy code page', Buffer.from(TEXT, 'latin1'), []],
  ])('reads %s', (_, bytes, wanted) => {
    const decoded = decode(bytes);
    expect([decoded.text, encodingFaults(decoded)]).toEqual([TEXT, wanted]);
  });

  it('keeps a carriage return inside a line', () => {
    expect(decode(Buffer.from("tr -d '\r'\r\n")).text).toBe("tr -d '\r'\n");
  });

  it('is undone by encode, for any bytes after any mark', () => {
    const marks = fc.constantFrom('', 'efbbbf', 'fffe', 'feff', '6100620063006400');
    const property = fc.property(marks, fc.uint8Array({ maxLength: 12 }), (mark, rest) => {
      const bytes = Buffer.concat([Buffer.from(mark, 'hex'), rest]);
      expect(encode(decode(bytes))).toEqual(bytes);
    });
    fc.assert(property, { seed: 5, numRuns: 1000 });
  });
});

describe('Lines', () => {
  it.each([
    ['', 0, '1:1'],
    ['ab\ncd\n', 2, '1:3'],
    ['ab\ncd\n', 3, '2:1'],
    ['ab\ncd\n', 99, '2:3'],
    ['ab\n\ncd', 6, '3:3'],
  ])('of %j puts %i at %s', (text, offset, wanted) => {
    const { line, column } = new Lines(text).position(offset);
    expect(`${line}:${column}`).toBe(wanted);
  });
});
