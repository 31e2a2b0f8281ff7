import type { Fault, Rule } from '../../src/lint/rule';
import { VENDOR_PACKER } from '../data/authorities';
import { THE_FILE } from './wording';

export const unreadable: Rule = {
  id: 'archive/unreadable',
  severity: 'error',
  summary: 'The file is cut short, corrupt, incomplete or not an ASUSTOR package.',
  why: 'App Central must unzip apkg-version, control.tar.gz and data.tar.gz, and unpack both tar files. Android and Alpine Linux also call their packages .apk. No other rule runs on a file that cannot be read.',
  authority: VENDOR_PACKER,
  installerErrors: [-192],
  needs: 'archive',
  examples: {
    wrong: {
      caption: 'An .apk whose download was interrupted.',
      archive: { failure: { problem: 'data.tar.gz is cut short at "./bin/notesd".', advice: 'Download it again.' } },
    },
    right: { caption: 'The whole file.', archive: {} },
  },
  *check({ archive }): Iterable<Fault> {
    if (archive?.failure) yield { at: THE_FILE, ...archive.failure };
  },
};
