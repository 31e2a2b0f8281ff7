import { posix } from 'node:path';
import { isVendored } from '../../src/analysis/readable-files';
import { shellOf } from '../../src/analysis/shell/life-cycle';
import { mayBeMadeByScripts } from '../../src/analysis/shell/queries';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Entry, LinkEntry } from '../../src/package/entry';
import type { Package } from '../../src/package/package';
import { MOST_LINKS, type Tree } from '../../src/package/tree';
import { groupBy } from '../../src/support/collections';
import { parentOf } from '../../src/support/paths';
import { clip, quote, sameGoesFor } from '../../src/support/wording';
import { PUBLIC_PACKAGES } from '../data/authorities';

const BUILD_MACHINE =
  /^(\/(home\/(?!admin\/)[^/]+|Users|root|github|builds?|workspaces?|work|src|mnt\/[a-z]|private|nix|tmp|__w|runner)\/|[A-Za-z]:[\\/])/;

/** Of the links in a loop the first by name is reported, and none of those that only lead into it. */
function isFirstOfLoop(tree: Tree, link: LinkEntry): boolean {
  const seen = new Set<Entry>();
  let next: Entry | undefined = link;
  while (next?.kind === 'link' && !seen.has(next) && seen.size <= MOST_LINKS) {
    if (next.path < link.path) return false;
    seen.add(next);
    next = tree.get(posix.join(parentOf(next.path), next.target));
  }
  return next === link || next?.kind !== 'link' || seen.size > MOST_LINKS;
}

function faultOf(pkg: Package, link: LinkEntry): Omit<Fault, 'at'> | undefined {
  const { tree } = pkg;
  const world = shellOf(pkg);
  const target = quote(link.target);
  if (BUILD_MACHINE.test(link.target) && !/^\/tmp\/[^/]+$/.test(link.target)) {
    return {
      problem: `This link leads to ${target}, a path of the machine that built it, which the NAS does not have.`,
      advice: 'Make it a relative link to a file in the package.',
    };
  }
  const onNas = posix.resolve(world.home, parentOf(link.path), link.target);
  const inside = world.inPackage(onNas);
  if (isVendored(link.path) || (inside === undefined && link.target.startsWith('/'))) return undefined;
  if (inside === undefined) {
    return {
      problem: `This link leads out of the package, to ${target}. What is there is not packed, so on the NAS the link is broken.`,
      advice: 'Copy the file into the package, or link to its full path on the NAS.',
    };
  }
  const { status } = tree.resolve(inside);
  const next = tree.get(inside);
  if (status === 'loop' && isFirstOfLoop(tree, link)) {
    return {
      problem: `This link, to ${target}, is in a loop of links, so nothing can open it.`,
      advice: 'Point it at a real file, or remove it.',
    };
  }
  if (status !== 'missing' || next || tree.caseCorrection(inside) || mayBeMadeByScripts(pkg, onNas)) return undefined;
  return {
    problem: `This link leads to ${target}, which is not in the package, so on the NAS it is broken.`,
    advice: 'Add that file before this step, or remove the link.',
  };
}

export const brokenLink: Rule = {
  id: 'payload/broken-link',
  severity: 'warning',
  summary: 'A soft link is broken, loops, or leads to a path of the build machine.',
  why: 'Links are packed as links. A link to a full path of the NAS, or to a file that a hook makes, is accepted.',
  authority: PUBLIC_PACKAGES,
  about: 'place',
  isGeneral: true,
  examples: {
    wrong: { files: { 'lib/libnotes.so': { link: 'libnotes.so.1' } } },
    right: { files: { 'lib/libnotes.so': { link: 'libnotes.so.1' }, 'lib/libnotes.so.1': Buffer.alloc(4) } },
  },
  *check(pkg): Iterable<Fault> {
    const { tree } = pkg;
    const faults = tree.entries.flatMap((entry) => {
      const fault = entry.kind === 'link' ? faultOf(pkg, entry) : undefined;
      return fault ? { ...fault, at: { file: entry.path } } : [];
    });
    // Links that are broken in one way have one cause, such as a payload that is not built yet.
    for (const [first, ...others] of groupBy(faults, ({ advice }) => advice).values()) {
      yield { ...first, problem: first.problem + sameGoesFor(others.map(({ at }) => clip(at.file))) };
    }
  },
};
