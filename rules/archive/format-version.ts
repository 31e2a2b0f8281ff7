import { FORMAT_VERSION, VERSION_MEMBER } from '../../src/apk/format';
import { SOUND_ARCHIVE } from '../../src/apk/sound-archive';
import type { Fault, Rule } from '../../src/lint/rule';
import { quote } from '../../src/support/wording';
import { VENDOR_PACKER } from '../data/authorities';
import { THE_FILE } from './wording';

const advice = `Write the one line ${FORMAT_VERSION} in it, with LF and no byte-order mark. The app's own version belongs in config.json.`;

export const formatVersion: Rule = {
  id: 'archive/format-version',
  severity: 'error',
  summary: 'apkg-version does not name a version of the format.',
  why: 'apkg-version tells App Central how to read config.json. The vendor’s packer writes 2.0, also knows 2.1 and the obsolete 1.0, and stops at anything else.',
  authority: VENDOR_PACKER,
  needs: 'archive',
  examples: {
    wrong: { caption: 'echo 1.2.0 > apkg-version', archive: { version: '1.2.0\n' } },
    right: { caption: 'echo 2.0 > apkg-version', archive: {} },
  },
  *check({ archive: { version } = SOUND_ARCHIVE }): Iterable<Fault> {
    if (/^2\.[01]\n*$/.test(version)) return;
    const holds = `${VERSION_MEMBER} holds ${quote(version.replace(/\n$/, ''))}`;
    const doubt = (problem: string): Fault => ({ at: THE_FILE, problem, advice, severity: 'warning' });
    if (version.trim() === '1.0') yield doubt(`${holds}, the obsolete format, whose config.json has other keys.`);
    else if (/^2\.[01]$/.test(version.trim())) {
      const extra = version.startsWith('\ufeff') ? 'a byte-order mark' : 'a carriage return or a space';
      yield doubt(`${holds}, with ${extra} that App Central may take for a part of the version.`);
    } else yield { at: THE_FILE, problem: `${holds}, which is no format that App Central is known to read.`, advice };
  },
};
