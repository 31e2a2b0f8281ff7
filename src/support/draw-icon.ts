import { crc32, deflateSync } from 'node:zlib';

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type, 'latin1'), data]);
  const framed = Buffer.alloc(body.length + 8);
  framed.writeUInt32BE(data.length);
  body.copy(framed, 4);
  framed.writeUInt32BE(crc32(body), body.length + 4);
  return framed;
}

/** A PNG of a white ring on a blue square with round, transparent corners. */
export function drawIcon(size: number): Buffer {
  const stride = 1 + size * 4;
  const rows = Buffer.alloc(stride * size);
  const coverage = (pixelsInside: number): number => Math.min(1, Math.max(0, pixelsInside + 0.5));
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      const [dx, dy] = [Math.abs(x + 0.5 - size / 2), Math.abs(y + 0.5 - size / 2)];
      const fromCore = Math.hypot(Math.max(0, dx - size * 0.27), Math.max(0, dy - size * 0.27));
      const ring = coverage(size * 0.05 - Math.abs(Math.hypot(dx, dy) - size * 0.22));
      const colour = [37, 99, 235].map((channel) => channel + (255 - channel) * ring);
      rows.set([...colour, 255 * coverage(size * 0.2 - fromCore)], y * stride + 1 + x * 4);
    }
  }
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 6, 0, 0, 0]);
  header.writeUInt32BE(size, 0);
  header.writeUInt32BE(size, 4);
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
