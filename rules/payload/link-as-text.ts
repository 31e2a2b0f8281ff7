import { fileKindsOf, type FileKinds } from '../../src/analysis/file-kinds';
import { isVendored } from '../../src/analysis/readable-files';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Tree } from '../../src/package/tree';
import { nameOf, parentOf } from '../../src/support/paths';
import type { Severity } from '../../src/support/severity';
import { quote } from '../../src/support/wording';
import { CHECKOUT } from '../data/authorities';
import { asFew } from './gathering';

const LIBRARY = /\.so(\.[\w.-]+)?$/;
/** A file here is run or loaded, so a path is no content for it. */
const IS_RUN = /(^|\/)\.?s?bin\/[^/.]+$|\.(sh|cgi|png)$/;
/** A file of such a name is there to hold a name, a version or a path. */
const HOLDS_A_NAME =
  /^\.|\.(txt|pth|egg-link|ref|pid|lst|list|version)$|version|^(CNAME|HEAD|default|lang(uage)?|locale|theme|path)$/i;

/** Undefined where the text is more likely the file's real content. */
function certaintyOf(tree: Tree, { file: { path }, text }: FileKinds['oneLiners'][number]): Severity | undefined {
  const [name, target] = [nameOf(path), nameOf(text)];
  const isLikeAPath = /^[\w./+@-]+$/.test(text) && /\w/.test(target);
  const led = tree.resolve(text, { from: parentOf(path) });
  const isThere = led.status === 'found' && led.entry.path !== path && /[^./]/.test(text);
  if (!isThere && !isLikeAPath) return undefined;
  const isNamesake = text.includes('/') && target === name;
  if (LIBRARY.test(name) && LIBRARY.test(target)) return 'error';
  if (HOLDS_A_NAME.test(name) && !isNamesake) return undefined;
  // A script may be one command with its whole path.
  if (IS_RUN.test(path) && (isThere || text.startsWith('../'))) return 'error';
  return isThere || isNamesake || text.startsWith('../') ? 'warning' : undefined;
}

export const linkAsText: Rule = {
  id: 'payload/link-as-text',
  severity: 'error',
  summary: 'A soft link was checked out as a text file that holds its target.',
  why: 'Git does this on Windows, unless core.symlinks is on. For a library, a program or a script it is an error. For another file that holds nothing but a path, with no line end, it is a warning.',
  authority: CHECKOUT,
  about: 'file',
  examples: {
    wrong: { files: { 'lib/libnotes.so': 'libnotes.so.1', 'lib/libnotes.so.1': Buffer.alloc(4) } },
    right: { files: { 'lib/libnotes.so': { link: 'libnotes.so.1' }, 'lib/libnotes.so.1': Buffer.alloc(4) } },
  },
  check(pkg): Fault[] {
    const { tree } = pkg;
    const found = fileKindsOf(tree).oneLiners.flatMap((one) => {
      const severity = certaintyOf(tree, one);
      return severity === 'error' || (severity && !isVendored(one.file.path))
        ? { ...one.file, text: one.text, severity }
        : [];
    });
    const gravestFirst = found.sort((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));
    return asFew(pkg, linkAsText.id, gravestFirst).map(([{ path, text, severity }, others]) => ({
      at: { file: path },
      severity,
      problem: `This holds only the text ${quote(text)}: it ${severity === 'error' ? 'is' : 'looks like'} a soft link that Git checked out as a file, and on the NAS it leads nowhere.${others}`,
      advice:
        'Pack on Linux or macOS, or clone with "git clone -c core.symlinks=true", for which Windows needs Developer Mode.',
    }));
  },
};
