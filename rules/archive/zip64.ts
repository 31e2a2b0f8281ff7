import { LARGEST_ZIP } from '../../src/apk/format';
import { SOUND_ARCHIVE } from '../../src/apk/sound-archive';
import type { Fault, Rule } from '../../src/lint/rule';
import { PUBLIC_PACKAGES } from '../data/authorities';
import { PACK_AGAIN, THE_FILE } from './wording';

export const zip64: Rule = {
  id: 'archive/zip64',
  severity: 'warning',
  summary: 'The zip uses Zip64.',
  why: 'Zip64 is the form of zip for files past 4 GiB. No public .apk uses it, and nothing shows that ADM reads it.',
  authority: PUBLIC_PACKAGES,
  needs: 'archive',
  examples: {
    wrong: {
      caption: 'zip -0 -fz notes.apk apkg-version control.tar.gz data.tar.gz',
      archive: { members: SOUND_ARCHIVE.members.map((member) => ({ ...member, usesZip64: true })) },
    },
    right: { caption: 'zip -0 notes.apk apkg-version control.tar.gz data.tar.gz', archive: {} },
  },
  *check({ archive = SOUND_ARCHIVE }): Iterable<Fault> {
    if (!archive.members.some(({ usesZip64 }) => usesZip64)) return;
    yield {
      at: THE_FILE,
      problem: 'The zip uses Zip64, which ADM is not known to read.',
      advice:
        archive.size > LARGEST_ZIP
          ? 'Bring the file under 4 GiB, by fetching its largest parts at install time.'
          : `${PACK_AGAIN}: a file of this size does not need Zip64.`,
    };
  },
};
