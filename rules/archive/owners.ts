import { ADMIN, ROOT } from '../../src/adm/accounts';
import { CONTROL } from '../../src/adm/layout';
import { SOUND_ARCHIVE } from '../../src/apk/sound-archive';
import type { Fault, Rule } from '../../src/lint/rule';
import type { EntryFacts } from '../../src/package/archive-facts';
import { isWithin } from '../../src/support/paths';
import { quote } from '../../src/support/wording';
import { VENDOR_PACKER } from '../data/authorities';
import { hooksFirst, oneFaultFor, PACK_AGAIN } from './wording';

const IDS_ON_EVERY_NAS = [ROOT.id, ADMIN.id];

const config: EntryFacts = { path: 'CONTROL/config.json', kind: 'file', mode: 0o644, uid: 0, gid: 0 };

export const owners: Rule = {
  id: 'archive/owners',
  severity: 'warning',
  summary: 'An entry belongs to an account of the machine that packed it.',
  why: 'On the NAS, the same number may be an ordinary user, who can then change the app’s files. For CONTROL, whose hooks run as root, that is a warning. For the payload it is a notice, since the vendor’s packer leaves those owners as they are. root, admin and an owner that the settings ask for are not reported.',
  authority: VENDOR_PACKER,
  needs: 'archive',
  examples: {
    wrong: { caption: 'tar -czf control.tar.gz .', archive: { entries: [{ ...config, uid: 1000, gid: 1000 }] } },
    right: { caption: 'tar --owner=0 --group=0 -czf control.tar.gz .', archive: { entries: [config] } },
  },
  *check({ archive = SOUND_ARCHIVE, settings }): Iterable<Fault> {
    const isOdd = ({ path, uid, gid }: EntryFacts): boolean =>
      (!IDS_ON_EVERY_NAS.includes(uid) && settings.attributesOf(path).owner?.id !== uid) ||
      (!IDS_ON_EVERY_NAS.includes(gid) && settings.attributesOf(path).group?.id !== gid);
    const odd = hooksFirst(archive.entries.filter(isOdd));
    yield* oneFaultFor(odd, (named, first) => ({
      problem: `${named} has the owner and group ${first.uid}:${first.gid}${first.owner ? ` (${quote(first.owner)})` : ''}, which on a NAS may be those of any user.`,
      advice: `${PACK_AGAIN}, or with "tar --owner=0 --group=0".`,
      severity: odd.some(({ path }) => isWithin(path, CONTROL)) ? 'warning' : 'notice',
    }));
  },
};
