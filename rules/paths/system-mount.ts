import { ENTWARE_DIR, isInSystemTree, isSystemFolder, isTemporary, persists, SHARES_DIR } from '../../src/adm/folders';
import { dependenciesOf } from '../../src/analysis/config/values';
import { containersOf } from '../../src/analysis/containers';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { isWithin } from '../../src/support/paths';
import { clip } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { postInstall, withDocker } from '../data/sample-scripts';
import { meantPath } from './misspelling';

/** What a sample leaves for the user, or the build, to fill in. */
const PLACEHOLDER = /^\/(path|your|my|[A-Z_]{6,}|volume[A-Z]\w*)(\/|$)/;

/** Where Docker would make a missing folder, and what a container writes there is lost at the next boot. */
function isInRam(path: string): boolean {
  if (persists(path) || path === SHARES_DIR || PLACEHOLDER.test(path)) return false;
  if (isTemporary(path)) return /^(\/var)?\/tmp\/(.*[/_-])?(data|db|config)$/.test(path);
  return !isInSystemTree(path) || /^\/var\/(?!(lib\/docker|log|spool|cache)(\/|$))/.test(path);
}

const mounting = (source: string): Example => withDocker(postInstall(`docker run -d -v ${source}:/srv example/notes`));

export const systemMount: Rule = {
  id: 'paths/system-mount',
  severity: 'warning',
  summary: "A container mounts the NAS's system, or keeps its data outside the data volumes.",
  why: "A mount of / or of a system folder lets the app's users reach the whole NAS. Single files such as /etc/localtime, the Docker socket, devices and ADM's certificates are accepted.",
  authority: guide('2.1, guideline 3'),
  examples: { wrong: mounting('/'), right: mounting('/share/Notes') },
  async *check(pkg): AsyncIterable<Fault> {
    for (const { source, isReadOnly, at } of (await containersOf(pkg)).mounts) {
      const advice =
        'Mount only what the app needs, from a data volume or a shared folder, such as /share/Docker/NAME.';
      const meant = meantPath(source);
      const isEntware = isWithin(source, ENTWARE_DIR) && dependenciesOf(pkg).has('entware');
      if (isSystemFolder(source)) {
        const what = source === '/' ? 'the whole system' : `the system's ${clip(source)}`;
        yield {
          at,
          advice,
          problem: `This mounts ${what} into the container, so its users can reach beyond the data volumes, which App Central's review forbids.`,
        };
      } else if (isInRam(source) && (!isReadOnly || meant) && !isEntware) {
        yield {
          at,
          advice: meant ? `Did you mean ${clip(meant)}?` : advice,
          problem: `${clip(source)} is on the NAS's root, which is in RAM, so what the container keeps there is lost at the next boot.`,
        };
      }
    }
  },
};
