import { SOUND_ARCHIVE } from '../../src/apk/sound-archive';
import type { Fault, Rule } from '../../src/lint/rule';
import { PUBLIC_PACKAGES } from '../data/authorities';
import { oneFaultFor, PACK_AGAIN } from './wording';

export const specialFiles: Rule = {
  id: 'archive/special-files',
  severity: 'warning',
  summary: 'The package holds a device or a named pipe.',
  why: 'App Central unpacks as root, so a device in the archive becomes a real one, open to whomever its mode allows. Most come from packing a folder in which the app had been running.',
  authority: PUBLIC_PACKAGES,
  needs: 'archive',
  examples: {
    wrong: {
      caption: 'An .apk with the device dev/sda in its payload.',
      archive: { entries: [{ path: 'dev/sda', kind: 'special', mode: 0o666, uid: 0, gid: 0 }] },
    },
    right: { caption: 'The same without it.', archive: {} },
  },
  *check({ archive = SOUND_ARCHIVE }): Iterable<Fault> {
    const entries = archive.entries.filter(({ kind }) => kind === 'special');
    yield* oneFaultFor(entries, (named) => ({
      problem: `${named} is a device or a named pipe, which the NAS would make as root.`,
      advice: `Remove it, and make it in a hook if the app needs it. ${PACK_AGAIN}.`,
    }));
  },
};
