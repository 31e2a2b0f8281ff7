import { chmodSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { exampleEntries } from '../../src/lint/example';
import type { Example } from '../../src/lint/rule';
import { readBytes } from '../../src/package/entry';

/** An empty folder that is removed when the running test ends. */
export function scratch() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'asustor-apk-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Writes the small, correct package of the rule examples to `folder`, with these changes. */
export function writePackage(folder: string, example: Example = {}) {
  for (const entry of exampleEntries(example)) {
    const location = join(folder, entry.path);
    mkdirSync(dirname(location), { recursive: true });
    if (entry.kind === 'folder') mkdirSync(location, { recursive: true });
    if (entry.kind === 'link') symlinkSync(entry.target, location);
    if (entry.kind !== 'file') continue;
    writeFileSync(location, readBytes(entry));
    chmodSync(location, entry.mode);
  }
  return folder;
}
