import { isTestData } from '../../src/analysis/file-kinds';
import { secretsOf } from '../../src/analysis/secrets';
import { isMadeUp } from '../../src/analysis/secrets/secret';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { distinctBy } from '../../src/support/collections';
import { nameOf } from '../../src/support/paths';
import { PUBLIC_PACKAGES } from '../data/authorities';

/** The files in which a developer's tools keep what they log in with. */
const OF_A_TOOL = /^(\.(npmrc|yarnrc(\.yml)?|pypirc|netrc|git-credentials)|_netrc|credentials|auth\.json)$/;

/** A file or a folder that is there to be copied and filled in. */
const SAMPLE_FILE = /(^|[/._-])(samples?|examples?|templates?|tmpl|tpl)($|[/._-])|[._-]dist($|[/.])/i;

const withToken = (value: string): Example => ({ files: { '.env': `WEB_PORT=39876\nSYNC_TOKEN=${value}\n` } });

export const credential: Rule = {
  id: 'payload/credential',
  severity: 'warning',
  summary: 'The package ships a token or a password.',
  why: "Everyone who downloads the package has it, and a file that Git ignores still ships. This reads CONTROL, the scripts, and the files whose names say that they hold settings, such as .env, .npmrc and config.php. It knows the formats that secretlint knows, and values of 12 characters or more that are called a token, a key or a password. Placeholders, vendored trees and test folders are accepted. In a sample file, a made-up value such as 0123456789abcdef is accepted, and one of no known format is a notice. The value is masked in every rule's findings.",
  authority: PUBLIC_PACKAGES,
  about: 'place',
  examples: { wrong: withToken('q7Hk29xLm4Tz81Vb'), right: withToken('') },
  async *check(pkg): AsyncIterable<Fault> {
    for (const [{ path }, secrets] of await secretsOf(pkg)) {
      if (isTestData(path)) continue;
      const isSample = SAMPLE_FILE.test(path);
      const real = secrets.filter((secret) => !(isSample && isMadeUp(secret)));
      for (const { start, end, value, isOfKnownFormat } of distinctBy(real, (secret) => secret.value)) {
        const at = { file: path, start, end };
        if (isSample && !isOfKnownFormat) {
          yield {
            at,
            severity: 'notice',
            problem:
              'This value in a sample file looks like a real token or password. Everyone who downloads the package has it.',
            advice: 'If it is real, revoke it. An example is clearer as a word such as CHANGE_ME.',
          };
          continue;
        }
        yield {
          at,
          problem: `This looks like a ${value.startsWith('-----') ? 'private key' : 'token or a password'}. Everyone who downloads the package has it.`,
          advice: OF_A_TOOL.test(nameOf(path))
            ? 'Add this file to "exclude" in asustor-apk.json. If it was ever published, revoke what it holds.'
            : 'Have post-install.sh make one on each NAS, or ask the user for it. If it was ever published, revoke it.',
        };
      }
    }
  },
};
