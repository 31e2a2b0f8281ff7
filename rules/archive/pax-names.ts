import { SOUND_ARCHIVE } from '../../src/apk/sound-archive';
import type { Fault, Rule } from '../../src/lint/rule';
import type { EntryFacts } from '../../src/package/archive-facts';
import { BUSYBOX } from '../data/authorities';
import { oneFaultFor, PACK_AGAIN } from './wording';

const page: EntryFacts = { path: 'www/übersicht.html', kind: 'file', mode: 0o644, uid: 0, gid: 0 };

export const paxNames: Rule = {
  id: 'archive/pax-names',
  severity: 'warning',
  summary: 'A long or non-ASCII name is whole only in a PAX record.',
  why: 'The tar of BusyBox 1.19.3, in ADM 2.6, ignores PAX records, and so unpacks the entry under a cut or garbled name. PAX is the default of Python 3.8 and later, of macOS and of Node’s tar. A PAX record that holds only times, or repeats the name, does no harm.',
  authority: BUSYBOX,
  needs: 'archive',
  examples: {
    wrong: { caption: 'tar --format=pax -czf data.tar.gz .', archive: { entries: [{ ...page, needsPax: true }] } },
    right: { caption: 'tar --format=gnu -czf data.tar.gz .', archive: { entries: [page] } },
  },
  *check({ archive = SOUND_ARCHIVE }): Iterable<Fault> {
    const entries = archive.entries.filter(({ needsPax }) => needsPax);
    yield* oneFaultFor(entries, (named) => ({
      problem: `${named} has its whole name or link target only in a PAX record. The BusyBox tar of older ADM versions ignores those, and unpacks it under a wrong name.`,
      advice: `${PACK_AGAIN}, or with "tar --format=gnu".`,
    }));
  },
};
