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

/** The headers of a 64-bit program that needs symbols of the given glibc, and perhaps a library. */
export function elfHeader(
  processor: 'x86-64' | 'arm64',
  glibc = '2.2.5',
  { needed, runpath }: { needed?: string; runpath?: string } = {},
): Buffer {
  const [segments, dynamic, needs, strings, size] = [64, 232, 312, 344, 600];
  const [loaderAt, neededAt, runpathAt] = [32, 64, 128];
  const bytes = Buffer.alloc(size);
  bytes.write('7f454c46020101', 'hex');
  bytes.writeUInt16LE(2, 16);
  bytes.writeUInt16LE(processor === 'arm64' ? 183 : 62, 18);
  bytes.writeUInt16LE(needed ? 3 : 2, 56);
  const words = [
    [32, segments],
    // A loaded segment over the whole file, and the dynamic one.
    [segments, 1],
    [segments + 32, size],
    [segments + 56, 2],
    [segments + 64, dynamic],
    [segments + 88, needs - dynamic],
    [segments + 112, 3],
    [segments + 120, strings + loaderAt],
    // DT_STRTAB, DT_VERNEED, DT_NEEDED and DT_RUNPATH.
    [dynamic, 5],
    [dynamic + 8, strings],
    [dynamic + 16, 0x6ffffffe],
    [dynamic + 24, needs],
    [dynamic + 32, needed ? 1 : 0],
    [dynamic + 40, neededAt],
    [dynamic + 48, runpath ? 29 : 0],
    [dynamic + 56, runpathAt],
    [needs + 8, 16],
  ] as const;
  for (const [offset, value] of words) bytes.writeUInt32LE(value, offset);
  bytes.write(`GLIBC_${glibc}`, strings);
  bytes.write('/lib64/ld-linux-x86-64.so.2', strings + loaderAt);
  bytes.write(needed ?? '', strings + neededAt);
  bytes.write(runpath ?? '', strings + runpathAt);
  return bytes;
}
