// The packages that the page offers to try: what init writes, as it is and with common faults.
import { newFiles } from '../scaffold/files';

/** The content of each file in base64, by its path. */
export type ExampleFiles = Readonly<Record<string, string>>;

const FAULTY_HOOK = `#!/bin/sh
FOLDERS=(inbox archive)
mkdir -p "$APKG_PKG_DIR/cache"
cp "$APKG_PKG_DIR/Site/index.html" /volume1/Web/notes.html
`;

function notes(port: number, replaced: Readonly<Record<string, string>> = {}): ExampleFiles {
  return Object.fromEntries(
    newFiles({ id: 'notes', title: 'Notes', port }, 'custom').map(({ path, content }) => [
      `notes/${path}`,
      Buffer.from(replaced[path] ?? content).toString('base64'),
    ]),
  );
}

export function builtInExamples(): Readonly<Record<string, ExampleFiles>> {
  return { sound: notes(28100), faulty: notes(8000, { 'CONTROL/post-install.sh': FAULTY_HOOK }) };
}
