import { apkName, identityOf } from '../../src/analysis/config/identity';
import type { Fault, Rule } from '../../src/lint/rule';
import { quote } from '../../src/support/wording';
import { VENDOR_PACKER } from '../data/authorities';
import { THE_FILE } from './wording';

export const fileName: Rule = {
  id: 'archive/file-name',
  severity: 'warning',
  summary: 'The file’s name disagrees with its config.json.',
  why: 'An .apk is called PACKAGE_VERSION_ARCHITECTURE.apk. People choose a download by that name, and the NAS goes by config.json, so a difference often means that a build did not stamp its version or processor.',
  authority: VENDOR_PACKER,
  needs: 'archive',
  examples: {
    wrong: { caption: 'notes_1.3.0_any.apk, with version 1.2.0', archive: { fileName: 'notes_1.3.0_any.apk' } },
    right: { caption: 'notes_1.2.0_any.apk', archive: { fileName: 'notes_1.2.0_any.apk' } },
  },
  *check(pkg): Iterable<Fault> {
    const [given, identity] = [pkg.archive?.fileName, identityOf(pkg)];
    if (given === undefined || !identity) return;
    const expected = apkName(identity);
    // A browser numbers a second download.
    if (given.replace(/ ?\(\d+\)(?=\.apk$)/, '') === expected) return;
    yield {
      at: THE_FILE,
      problem: `The file is called ${quote(given)}, but by its config.json, which is what the NAS goes by, it is ${quote(expected)}.`,
      advice: 'Rename the file, or correct config.json and pack it again.',
    };
  },
};
