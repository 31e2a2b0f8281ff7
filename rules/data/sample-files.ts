// Files for the examples of rules, and for tests.

export function minimalConfig(moreKeys = ''): string {
  const keys = [
    '"package": "notes"',
    '"name": "Notes"',
    '"version": "1.2.0"',
    '"architecture": "any"',
    '"firmware": "4.0"',
  ];
  return `{\n  "general": {\n    ${keys.join(',\n    ')}${moreKeys}\n  }\n}\n`;
}

/** The headers of a 64-bit program that needs symbols of the given glibc. */
export function elfHeader(processor: 'x86-64' | 'arm64', glibc = '2.2.5'): Buffer {
  const [segments, dynamic, needs, strings, size] = [64, 176, 224, 256, 288];
  const bytes = Buffer.alloc(size);
  bytes.write('7f454c46020101', 'hex');
  bytes.writeUInt16LE(2, 16);
  bytes.writeUInt16LE(processor === 'arm64' ? 183 : 62, 18);
  bytes.writeUInt16LE(2, 56);
  const words = [
    [32, segments],
    // A loaded segment over the whole file, and the dynamic one.
    [segments, 1],
    [segments + 32, size],
    [segments + 56, 2],
    [segments + 64, dynamic],
    [segments + 88, needs - dynamic],
    // DT_STRTAB and DT_VERNEED.
    [dynamic, 5],
    [dynamic + 8, strings],
    [dynamic + 16, 0x6ffffffe],
    [dynamic + 24, needs],
    [needs + 8, 16],
  ] as const;
  for (const [offset, value] of words) bytes.writeUInt32LE(value, offset);
  bytes.write(`GLIBC_${glibc}`, strings);
  return bytes;
}
