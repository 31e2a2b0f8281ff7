import { inConfig } from '../../src/analysis/config/document';
import {
  absentKeys,
  configViolations,
  isCommentKey,
  keyMeantBy,
  misplacedKeys,
  type ViolationOf,
} from '../../src/analysis/config/schema';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { groupBy } from '../../src/support/collections';
import { dotted } from '../../src/support/json/violations';
import { list, nearest, quote, sameGoesFor } from '../../src/support/wording';
import { guide, LATER_GUIDE } from '../data/authorities';
import { adviceToMove } from './moving-keys';

/** Names from the first version of the format, and common guesses. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  desktop: 'adm-desktop',
  install: 'register',
  dependencies: 'depends',
  arch: 'architecture',
  author: 'developer',
  homepage: 'website',
};

type Unknown = ViolationOf<'unknown-key'>;

function nearestKey(pkg: Package, violation: Unknown): string | undefined {
  const { key, choices } = violation;
  const absent = absentKeys(pkg, violation);
  return absent.find((choice) => choice === OTHER_NAMES[key]) ?? nearest(key, absent) ?? nearest(key, choices);
}

/** One finding for keys of one object that have one cause, such as a block in the wrong place. */
function faultOf(
  pkg: Package,
  [{ key, node, path }, ...others]: readonly [Unknown, ...Unknown[]],
  advice: string,
): Fault {
  const more = sameGoesFor(others.map((one) => quote(one.key)));
  return {
    at: inConfig(pkg, node.key ?? node),
    alsoAt: others.map((one) => inConfig(pkg, one.node.key ?? one.node)),
    problem: `${quote(key)} is not a key of ${dotted(path.slice(0, -1)) || 'the top level'}, so App Central ignores it.${more}`,
    advice,
  };
}

export const unknownKey: Rule = {
  id: 'config/unknown-key',
  severity: 'warning',
  summary: 'config.json has a key that is unknown, misspelt or in the wrong section.',
  why: 'App Central ignores a key that it does not know, and says nothing, so the setting never takes effect. A key that starts with "x-", "_", "#" or "//" is taken for a comment. The keys of one misplaced block are one finding.',
  authority: `${guide('2.3 to 2.5')}; ${LATER_GUIDE}`,
  needs: 'config',
  about: 'place',
  isGeneral: true,
  examples: {
    wrong: { config: { register: { prerequisites: { 'restart-services': ['httpd'] } } } },
    right: { config: { register: { prerequisites: { 'restart-service': ['httpd'] } } } },
  },
  *check(pkg): Iterable<Fault> {
    for (const block of misplacedKeys(pkg)) {
      const subject = { kind: 'section', path: block.sections.join() } as const;
      yield { ...faultOf(pkg, block.keys, adviceToMove(pkg, block)), subject };
    }
    const misplaced = new Set(misplacedKeys(pkg).flatMap(({ keys }) => keys));
    const foreign: Unknown[] = [];
    for (const one of configViolations(pkg, 'unknown-key')) {
      if (isCommentKey(one.key) || misplaced.has(one)) continue;
      const [meant, near] = [keyMeantBy(pkg, one), nearestKey(pkg, one)];
      if (meant) yield { ...faultOf(pkg, [one], `Write "${meant}".`), fix: { kind: 'replace', text: `"${meant}"` } };
      else if (near === undefined) foreign.push(one);
      else if (absentKeys(pkg, one).includes(near)) yield faultOf(pkg, [one], `Did you mean "${near}"?`);
      else yield faultOf(pkg, [one], `Remove it, and check the value of "${near}" beside it.`);
    }
    for (const keys of groupBy(foreign, ({ path }) => JSON.stringify(path.slice(0, -1))).values()) {
      const valid = absentKeys(pkg, keys[0]).filter((one) => one !== '$schema');
      const instead = valid.length > 0 ? `, or write ${list(valid.map(quote), 'or')}` : '';
      yield faultOf(pkg, keys, `Remove ${keys.length > 1 ? 'them' : 'it'}${instead}.`);
    }
  },
};
