// What to say of a file that is not an ASUSTOR package.
import { CONFIG } from '../../adm/layout';
import { quote } from '../../support/wording';
import { UnreadableError } from '../archive/unreadable';
import type { SniffedFile } from './sniff';

const PACK_IT = 'Unpack it, and give the package\'s folder to "asustor-apk pack".';
const SAME_ENDING = 'The two share only the ending .apk, and App Central cannot install this one.';

function otherFile(head: Buffer): UnreadableError {
  const text = head.toString('latin1');
  if ('PK\x03\x04'.startsWith(text)) return new UnreadableError(`The file is ${text ? 'cut short' : 'empty'}.`);
  if (text.startsWith('version https://git-lfs')) {
    return new UnreadableError('The file is a Git LFS pointer, not the package itself.', 'Run "git lfs pull".');
  }
  if (/^\s*<(!doctype html|html)/i.test(text)) {
    return new UnreadableError('The file is a web page, not an ASUSTOR package.', 'Download the .apk itself.');
  }
  return new UnreadableError(
    'The file is not an ASUSTOR package: an .apk is a zip, and this is none.',
    "Give an .apk file, or the package's folder.",
  );
}

function otherZip(names: readonly string[]): UnreadableError {
  const inner = names.find((name) => name.endsWith('.apk'));
  const isSource = names.some((name) => name.endsWith(`/${CONFIG}`));
  return new UnreadableError(
    'The file is a zip, but not an ASUSTOR package, which holds apkg-version, control.tar.gz and data.tar.gz.',
    inner && !isSource ? `Unzip it, and give ${quote(inner)} from inside it.` : PACK_IT,
  );
}

/** Undefined for an ASUSTOR package. */
export function foreignFile(file: SniffedFile): UnreadableError | undefined {
  switch (file.kind) {
    case 'asustor':
      return undefined;
    case 'android':
      return new UnreadableError('The file is an Android app, not an ASUSTOR package.', SAME_ENDING);
    case 'alpine':
      return new UnreadableError('The file is an Alpine Linux package, not an ASUSTOR package.', SAME_ENDING);
    case 'gzip':
      return new UnreadableError('The file is a gzip archive, not an ASUSTOR package, which is a zip.', PACK_IT);
    case 'zip':
      return otherZip(file.zip().entries.map(({ name }) => name));
    case 'other':
      return otherFile(file.head);
  }
}
