import { SOUND_ARCHIVE } from '../../src/apk/sound-archive';
import type { Fault, Rule } from '../../src/lint/rule';
import { BUSYBOX } from '../data/authorities';
import { firstOf, PACK_AGAIN, THE_FILE } from './wording';

export const dataDescriptor: Rule = {
  id: 'archive/data-descriptor',
  severity: 'warning',
  summary: 'A member of the zip has its sizes in a data descriptor.',
  why: 'A zip that is written as a stream gives each member’s size after its content. Some BusyBox builds of unzip refuse that, and no public .apk has it.',
  authority: BUSYBOX,
  installerErrors: [-192],
  needs: 'archive',
  examples: {
    wrong: {
      caption: 'zip -0 - apkg-version control.tar.gz data.tar.gz | cat > notes.apk',
      archive: { members: SOUND_ARCHIVE.members.map((member) => ({ ...member, hasDescriptor: true })) },
    },
    right: { caption: 'zip -0 notes.apk apkg-version control.tar.gz data.tar.gz', archive: {} },
  },
  *check({ archive = SOUND_ARCHIVE }): Iterable<Fault> {
    const names = archive.members.filter(({ hasDescriptor }) => hasDescriptor).map(({ name }) => name);
    if (names.length === 0) return;
    yield {
      at: THE_FILE,
      problem: `The zip gives the size of ${firstOf(names)} in a data descriptor, which some BusyBox builds of unzip refuse.`,
      advice: `${PACK_AGAIN}, or have zip write to a file and not to a pipe.`,
    };
  },
};
