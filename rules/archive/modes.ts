import { CONTROL, isHookPath } from '../../src/adm/layout';
import { SOUND_ARCHIVE } from '../../src/apk/sound-archive';
import type { Fault, Rule } from '../../src/lint/rule';
import type { EntryFacts } from '../../src/package/archive-facts';
import { isWithin } from '../../src/support/paths';
import { VENDOR_PACKER } from '../data/authorities';
import { hooksFirst, oneFaultFor, PACK_AGAIN } from './wording';

interface ModeFault {
  readonly has: (entry: EntryFacts) => boolean;
  readonly effect: string;
}

const GUIDELINE_MODE = 0o766;
const STICKY = 0o1000;

const MODE_FAULTS: readonly ModeFault[] = [
  {
    has: ({ kind, mode }) => kind === 'file' && (mode & 0o6000) !== 0,
    effect: 'which is setuid or setgid: whoever runs it gets the rights of its owner or group',
  },
  {
    has: ({ path, mode }) => (mode & 0o100) === 0 && isHookPath(path),
    effect: 'with no run bit, so the NAS may be unable to run this hook',
  },
  {
    has: ({ path, mode }) =>
      (mode & (0o002 | STICKY)) === 0o002 && (mode !== GUIDELINE_MODE || isWithin(path, CONTROL)),
    effect: 'so every user of the NAS can change it',
  },
];

const hook: EntryFacts = { path: 'CONTROL/post-install.sh', kind: 'file', mode: 0o755, uid: 0, gid: 0 };
const files = { [hook.path]: '#!/bin/sh\nexit 0\n' };

export const modes: Rule = {
  id: 'archive/modes',
  severity: 'warning',
  summary: 'An entry is setuid or writable by everyone, or a hook has no run bit.',
  why: 'tar gives each entry the mode that the archive has for it. Hooks run as root, so one that anybody can change gives the NAS away; packing from a Windows drive makes everything 777. The guidelines’ 766 in the payload, and a mode that the settings ask for, are not reported.',
  authority: VENDOR_PACKER,
  needs: 'archive',
  examples: {
    wrong: { caption: 'A hook packed with mode 777.', files, archive: { entries: [{ ...hook, mode: 0o777 }] } },
    right: { caption: 'The same with 755.', files, archive: { entries: [hook] } },
  },
  *check({ archive = SOUND_ARCHIVE, settings }): Iterable<Fault> {
    const entries = hooksFirst(archive.entries.filter(({ kind }) => kind === 'file' || kind === 'folder'));
    for (const { has, effect } of MODE_FAULTS) {
      const odd = entries.filter((entry) => has(entry) && settings.attributesOf(entry.path).mode !== entry.mode);
      yield* oneFaultFor(odd, (named, first) => ({
        problem: `${named} has mode ${first.mode.toString(8)}, ${effect}.`,
        advice: `${PACK_AGAIN}, or give hooks, programs and folders 755 and other files 644.`,
      }));
    }
  },
};
