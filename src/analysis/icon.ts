import { crc32 } from 'node:zlib';
import { controlEntry } from '../package/control';
import { readBytes } from '../package/entry';
import { treeFact } from '../package/tree';
import { PARSED_FILE_BYTES } from '../support/limits';

export type Image =
  | { readonly isPng: true; readonly width: number; readonly height: number; readonly hasTransparency: boolean }
  /** `what` completes "The file is …". */
  | { readonly isPng: false; readonly what: string };

const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';
const DAMAGED = 'a damaged PNG image';
const OTHER_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^$/, 'empty'],
  [/^\xff\xd8\xff/, 'a JPEG image'],
  [/^GIF8/, 'a GIF image'],
  [/^RIFF.{4}WEBP/s, 'a WebP image'],
  [/^BM/, 'a BMP image'],
  [/<svg/, 'an SVG image'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not the image that it stands for'],
  [/^\x89PNG/, 'a PNG image that was damaged by a conversion of line ends'],
];

/** `isWhole` is false where only the start of the file is given. */
function readImage(bytes: Buffer, isWhole: boolean): Image {
  const start = bytes.toString('latin1', 0, 256);
  if (!start.startsWith(PNG_SIGNATURE)) {
    return { isPng: false, what: OTHER_FORMATS.find(([mark]) => mark.test(start))?.[1] ?? 'not a PNG image' };
  }
  const chunks = new Set<string>();
  for (let at = PNG_SIGNATURE.length; !chunks.has('IEND') && at + 12 <= bytes.length;) {
    const end = at + 8 + bytes.readUInt32BE(at);
    if (end + 4 > bytes.length) break;
    const type = bytes.toString('latin1', at + 4, at + 8);
    // Decoders pass over a bad checksum in an optional chunk, whose name starts in lower case.
    const isDamaged = /^[A-Z]/.test(type) && crc32(bytes.subarray(at + 4, end)) !== bytes.readUInt32BE(end);
    if (isDamaged) return { isPng: false, what: DAMAGED };
    chunks.add(type);
    at = end + 4;
  }
  if (!chunks.has('IHDR') || bytes.length < 33 || (isWhole && !(chunks.has('IDAT') && chunks.has('IEND')))) {
    const hasItsEnd = bytes.includes('IEND', -12, 'latin1');
    return { isPng: false, what: hasItsEnd ? DAMAGED : 'a PNG image that is cut short' };
  }
  const hasAlpha = (bytes.readUInt8(25) & 4) !== 0;
  return {
    isPng: true,
    width: bytes.readUInt32BE(16),
    height: bytes.readUInt32BE(20),
    hasTransparency: hasAlpha || chunks.has('tRNS'),
  };
}

export const iconOf = treeFact((tree): (Image & { readonly path: string }) | undefined => {
  const entry = controlEntry(tree, 'icon.png');
  const file = entry && tree.file(entry.path);
  if (!file) return undefined;
  return { path: entry.path, ...readImage(readBytes(file, 0, PARSED_FILE_BYTES), file.size <= PARSED_FILE_BYTES) };
});
