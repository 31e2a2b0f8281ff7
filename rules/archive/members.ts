import { CONTROL_MEMBER, DATA_MEMBER, MEMBERS } from '../../src/apk/format';
import { SOUND_ARCHIVE } from '../../src/apk/sound-archive';
import type { Fault, Rule } from '../../src/lint/rule';
import { list } from '../../src/support/wording';
import { VENDOR_PACKER } from '../data/authorities';
import { firstOf, PACK_AGAIN, THE_FILE } from './wording';

const ZIP_THEM = `${PACK_AGAIN}, or with "zip -0 -X FILE.apk ${MEMBERS.join(' ')}".`;

export const members: Rule = {
  id: 'archive/members',
  severity: 'warning',
  summary: 'The zip does not hold just its three members, stored and in order.',
  why: 'Every public .apk holds apkg-version, control.tar.gz and data.tar.gz, in that order and not compressed again. Nothing shows that App Central takes any other layout, or that it refuses one. A member that is missing is archive/unreadable.',
  authority: VENDOR_PACKER,
  needs: 'archive',
  examples: {
    wrong: {
      caption: 'zip -0 notes.apk data.tar.gz control.tar.gz apkg-version',
      archive: { members: SOUND_ARCHIVE.members.toReversed() },
    },
    right: { caption: 'zip -0 notes.apk apkg-version control.tar.gz data.tar.gz', archive: {} },
  },
  *check({ archive = SOUND_ARCHIVE }): Iterable<Fault> {
    const fault = (problem: string): Fault => ({ at: THE_FILE, problem, advice: ZIP_THEM });
    const names = archive.members.map(({ name }) => name);
    const extra = names.filter((name) => !MEMBERS.includes(name));
    const order = [...new Set(names.filter((name) => MEMBERS.includes(name)))];
    const repeated = MEMBERS.filter((name) => names.indexOf(name) !== names.lastIndexOf(name));
    const deflated = MEMBERS.filter((name) => archive.members.some((one) => one.name === name && !one.isStored));
    if (extra.length > 0) yield fault(`The zip also holds ${firstOf(extra)}, which App Central does not install.`);
    if (repeated.length > 0) {
      yield fault(`The zip holds ${list(repeated, 'and')} more than once, and readers differ on which counts.`);
    }
    if (order.join() !== MEMBERS.join()) {
      yield fault(`The zip's members are in the order ${order.join(', ')}, which App Central is not known to accept.`);
    }
    if (deflated.length > 0) {
      yield {
        ...fault(`The zip compresses ${list(deflated, 'and')}, where the vendor's packer stores each member as it is.`),
        severity: 'notice',
      };
    }
    if (archive.strays.length > 0) {
      yield {
        at: THE_FILE,
        problem: `${DATA_MEMBER} holds ${firstOf(archive.strays)}, which may replace what ${CONTROL_MEMBER} installs. These copies were not checked.`,
        advice: `${PACK_AGAIN}, or give tar --exclude=./CONTROL.`,
      };
    }
  },
};
