import { hasTrait, optionsOf } from '../../src/analysis/shell/commands/table';
import { effectsOf } from '../../src/analysis/shell/life-cycle';
import { isKnown } from '../../src/analysis/shell/values/value';
import type { Fault, Rule } from '../../src/lint/rule';
import { PUBLIC_PACKAGES } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

const URL = 'https://example.org/setup.sh';

export const pipedDownload: Rule = {
  id: 'scripts/piped-download',
  severity: 'warning',
  summary: 'A script feeds a download straight into a shell.',
  why: 'Whatever the server sends runs as root, and a download that breaks off runs in part.',
  authority: PUBLIC_PACKAGES,
  examples: {
    wrong: postInstall(`wget -qO- ${URL} | sh`),
    right: postInstall(
      'cd "$APKG_TEMP_DIR" || exit 1',
      `wget -q ${URL}`,
      'sha256sum -c "$APKG_PKG_DIR/setup.sha256" && sh setup.sh',
    ),
  },
  *check(pkg): Iterable<Fault> {
    for (const { name, args, feeders } of effectsOf(pkg, 'command')) {
      const download = feeders.find((feeder) => hasTrait(feeder.name, 'http-client'));
      if (!download || !(hasTrait(name, 'shell') || name === 'eval')) continue;
      const options = optionsOf({ name, args });
      const code = options.operands[0]?.value ?? '-';
      // With a script or code of its own to run, the shell takes the download as data.
      if (!options.has('-s') && code !== '-' && isKnown(code.charAt(0))) continue;
      yield {
        at: download.program.at,
        problem: `This download is piped into ${name}, so whatever the server sends runs as root on the NAS.`,
        advice: 'Ship the script in the package, or save it and check its SHA-256 before you run it.',
      };
    }
  },
};
