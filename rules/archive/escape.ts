import { SOUND_ARCHIVE } from '../../src/apk/sound-archive';
import type { Fault, Rule } from '../../src/lint/rule';
import { count, quote } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { PACK_AGAIN, THE_FILE } from './wording';

const MOST_SHOWN = 10;

export const escape: Rule = {
  id: 'archive/escape',
  severity: 'error',
  summary: 'An entry could be unpacked outside the app’s folder.',
  why: 'App Central unpacks as root. An absolute path, a path with "..", an entry beneath a soft link and a hard link to another file on the NAS can each overwrite the system’s files. A soft link that only points outside is not reported here.',
  authority: guide('2'),
  needs: 'archive',
  examples: {
    wrong: {
      caption: 'tar -czPf data.tar.gz /etc/notes.conf',
      archive: { escapes: [{ member: 'data.tar.gz', name: '/etc/notes.conf', hazard: 'is an absolute path' }] },
    },
    right: { caption: 'tar -czf data.tar.gz ./etc/notes.conf', archive: {} },
  },
  *check({ archive: { escapes } = SOUND_ARCHIVE }): Iterable<Fault> {
    for (const [index, { member, name, hazard }] of escapes.slice(0, MOST_SHOWN).entries()) {
      const unshown = index === MOST_SHOWN - 1 ? escapes.length - MOST_SHOWN : 0;
      const more = unshown > 0 ? ` The same goes for ${count(unshown, 'other')}.` : '';
      yield {
        at: THE_FILE,
        problem: `${quote(name)} in ${member} ${hazard}, so unpacking it may write outside the app's folder.${more}`,
        advice: `Do not install this file. ${PACK_AGAIN} from a source that you trust.`,
      };
    }
  },
};
