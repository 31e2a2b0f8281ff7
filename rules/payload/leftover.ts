import { generalText } from '../../src/analysis/config/document';
import { HEAD_BYTES, isVendored } from '../../src/analysis/readable-files';
import type { Fault, Rule } from '../../src/lint/rule';
import { readBytes, type Entry } from '../../src/package/entry';
import { ancestorsOf, nameOf } from '../../src/support/paths';
import { quote } from '../../src/support/wording';
import { PUBLIC_PACKAGES } from '../data/authorities';

const HISTORY = /^\.(git|svn|hg)$/;
const CLUTTER = /^(\.(idea|vscode|github|gitlab-ci\.yml)|__MACOSX|desktop\.ini|\._.+|.+\.(bak|orig|rej|swp)|.+~)$/;

/** A package may ship an Android app for its users to download. */
function isStrayPackage(entry: Entry): boolean {
  if (entry.kind !== 'file' || !entry.path.endsWith('.apk')) return false;
  const head = readBytes(entry, 0, HEAD_BYTES).toString('latin1');
  return (
    /_(any|x86-64|arm|arm64|i386)\.apk$/.test(entry.path) ||
    !head.startsWith('PK') ||
    /apkg-version|control\.tar\.gz/.test(head)
  );
}

export const leftover: Rule = {
  id: 'payload/leftover',
  severity: 'warning',
  summary: "The package holds a repository's leftovers, or another .apk.",
  why: "They ship to every NAS. A repository's history and an earlier build are warnings; an editor's files and backups are notices. The exclude setting leaves any of them out.",
  authority: PUBLIC_PACKAGES,
  examples: {
    wrong: { files: { 'tools/notes_1.1.0_any.apk': Buffer.alloc(4) } },
    right: {
      files: { 'tools/notes_1.1.0_any.apk': Buffer.alloc(4), 'asustor-apk.json': '{ "exclude": ["tools"] }\n' },
    },
  },
  *check(pkg): Iterable<Fault> {
    const { tree, origin } = pkg;
    const reported = new Set<string>();
    for (const entry of tree.entries) {
      const { path } = entry;
      const name = nameOf(path);
      const what =
        HISTORY.test(name) && entry.kind === 'folder'
          ? "a repository's history"
          : isStrayPackage(entry)
            ? 'another built package'
            : undefined;
      if (!what && (!CLUTTER.test(name) || isVendored(path))) continue;
      if (ancestorsOf(path).some((folder) => reported.has(folder))) continue;
      reported.add(path);
      const mayBeOutput = origin === 'source' && name.startsWith(`${generalText(pkg, 'package') ?? ''}_`);
      yield {
        at: { file: path },
        severity: what ? 'warning' : 'notice',
        problem: `This is ${what ?? 'a leftover of an editor or a tool'}, and it ships to every NAS that installs the app${mayBeOutput ? ', unless its folder is the output folder' : ''}.`,
        advice:
          origin === 'apk'
            ? 'Leave it out of the next build.'
            : `Remove it, or add ${quote(path)} to "exclude" in asustor-apk.json.`,
      };
    }
  },
};
