import { containersOf } from '../../src/analysis/containers';
import { effectsOf } from '../../src/analysis/shell/life-cycle';
import { isKnown } from '../../src/analysis/shell/values/value';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { distinctBy } from '../../src/support/collections';
import { clip } from '../../src/support/wording';
import { PUBLIC_PACKAGES } from '../data/authorities';
import { postInstall, withDocker } from '../data/sample-scripts';

const mounting = (source: string): Example => withDocker(postInstall(`docker run -d -v ${source}:/data example/notes`));

export const fixedVolume: Rule = {
  id: 'paths/fixed-volume',
  severity: 'notice',
  summary: 'A script or a container reaches a shared folder through /volume1.',
  why: 'A shared folder may be on any data volume. /share/NAME leads to it wherever it is.',
  authority: PUBLIC_PACKAGES,
  examples: { wrong: mounting('/volume1/Notes'), right: mounting('/share/Notes') },
  async *check(pkg): AsyncIterable<Fault> {
    const paths = [
      ...effectsOf(pkg, 'create', 'use', 'attributes').map(({ path, arg }) => ({ path, at: arg.at })),
      ...(await containersOf(pkg)).mounts.map(({ source, at }) => ({ path: source, at })),
    ].flatMap(({ path, at }) => {
      const share = /^\/volume1\/([^/.][^/]*)/.exec(path)?.[1];
      return share && isKnown(share) ? { share: clip(share), at } : [];
    });
    for (const { share, at } of distinctBy(paths, (one) => one.share)) {
      yield {
        at,
        problem: `This takes ${share} to be on /volume1, and on a user's NAS it may be on another volume.`,
        advice: `Write "/share/${share}" for "/volume1/${share}", wherever the package has it.`,
      };
    }
  },
};
