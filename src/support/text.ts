// Text as people save it: with a byte-order mark, in UTF-16, in a legacy code page, with any line ends.
import { isAscii, isUtf8 } from 'node:buffer';

/** A legacy code page cannot be named from its bytes. It is read as Latin-1, which keeps every byte. */
export type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'legacy';

export interface Decoded {
  /** Without the byte-order mark, and with the line ends as saved. */
  readonly saved: string;
  readonly encoding: Encoding;
  readonly hasBom: boolean;
}

export interface Text extends Decoded {
  /** With LF line ends. Its lines and columns are those of the saved file. */
  readonly text: string;
  readonly hasCarriageReturns: boolean;
}

const BOMS: Readonly<Record<Encoding, Buffer>> = {
  'UTF-8': Buffer.from('efbbbf', 'hex'),
  'UTF-16LE': Buffer.from('fffe', 'hex'),
  'UTF-16BE': Buffer.from('feff', 'hex'),
  legacy: Buffer.from('efbbbf', 'hex'),
};

function startsWith(bytes: Buffer, mark: Buffer): boolean {
  return bytes[0] === mark[0] && mark.equals(bytes.subarray(0, mark.length));
}

export function utf16Of(bytes: Buffer): Encoding | undefined {
  if (startsWith(bytes, BOMS['UTF-16LE'])) return 'UTF-16LE';
  if (startsWith(bytes, BOMS['UTF-16BE'])) return 'UTF-16BE';
  // With no mark, UTF-16 shows as a NUL beside each of the first ASCII characters.
  if (bytes[0] !== 0 && bytes[1] !== 0) return undefined;
  const nuls = [...bytes.subarray(0, 8)].map((byte) => (byte === 0 ? '0' : 'x')).join('');
  return nuls === 'x0x0x0x0' ? 'UTF-16LE' : nuls === '0x0x0x0x' ? 'UTF-16BE' : undefined;
}

export function decode(bytes: Buffer): Text {
  const encoding = (bytes.length % 2 === 0 ? utf16Of(bytes) : undefined) ?? (isUtf8(bytes) ? 'UTF-8' : 'legacy');
  const hasBom = startsWith(bytes, BOMS[encoding]);
  const body = hasBom ? bytes.subarray(BOMS[encoding].length) : bytes;
  // Latin-1 reads ASCII too, and is a plain copy.
  const read = encoding === 'UTF-16LE' ? 'utf16le' : encoding === 'legacy' || isAscii(body) ? 'latin1' : 'utf8';
  const saved = encoding === 'UTF-16BE' ? Buffer.from(body).swap16().toString('utf16le') : body.toString(read);
  const text = saved.includes('\r') ? saved.replace(lineEndOf(saved), '\n') : saved;
  return { saved, text, encoding, hasBom, hasCarriageReturns: text !== saved };
}

/** A lone CR ends a line only in a file that has no LF, since a script may hold one on purpose. */
export function lineEndOf(saved: string): RegExp {
  return saved.includes('\n') ? /(?<!\r)\r*\n|(?<!\r)\r+$/g : /\r/g;
}

/** The reverse of decode, byte for byte. */
export function encode({ saved, encoding, hasBom }: Decoded): Buffer {
  const body = Buffer.from(saved, encoding === 'UTF-8' ? 'utf8' : encoding === 'legacy' ? 'latin1' : 'utf16le');
  if (encoding === 'UTF-16BE') body.swap16();
  return hasBom ? Buffer.concat([BOMS[encoding], body]) : body;
}

/** Encodes as the NAS needs it: no byte-order mark and no UTF-16. The bytes of a legacy code page stay as they are. */
export function encodePlain(text: string, original: Encoding): Buffer {
  return Buffer.from(text, original === 'legacy' ? 'latin1' : 'utf8');
}

/** How a file departs from plain UTF-8 with LF, in words for a message. */
export function encodingFaults({ encoding, hasBom, hasCarriageReturns, saved }: Text): string[] {
  return [
    ...(encoding.startsWith('UTF-16') ? ['UTF-16 encoding'] : hasBom ? ['a byte-order mark (BOM)'] : []),
    ...(hasCarriageReturns ? [saved.includes('\n') ? 'Windows line ends (CRLF)' : 'old Mac line ends (CR)'] : []),
  ];
}

/** Whether `text` is these pieces with any text between them. Each is taken where it is first found, so none is slow to match. */
export function fitsAround([first = '', ...rest]: readonly string[], text: string): boolean {
  const last = rest.pop();
  if (last === undefined) return first === text;
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const piece of rest) {
    const found = text.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return text.length - last.length >= at && text.endsWith(last);
}

/** The two sides of NAME=value. */
export function nameAndValue(text: string): [string, string] {
  const [name = ''] = text.split('=', 1);
  return [name, text.slice(name.length + 1)];
}
