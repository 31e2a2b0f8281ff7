import { CONTROL } from '../../../src/adm/layout';
import { ADM_VARIABLES } from '../../../src/adm/variables';
import { effectsOf, shellOf } from '../../../src/analysis/shell/life-cycle';
import { assignedAnywhere, assignedIn, soundScripts, variableReads } from '../../../src/analysis/shell/queries';
import { readRoles, type ReadRole } from '../../../src/analysis/shell/read-roles';
import { spanIn, variableIn, type Script } from '../../../src/analysis/shell/script';
import type { UnsetRead } from '../../../src/analysis/shell/walk/world';
import type { Fault, Rule } from '../../../src/lint/rule';
import { fact, type Package } from '../../../src/package/package';
import { distinctBy, partition } from '../../../src/support/collections';
import { isWithin } from '../../../src/support/paths';
import { isTypoOf } from '../../../src/support/typos';
import { clip, nearest } from '../../../src/support/wording';
import { PUBLIC_PACKAGES } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

const MOST_NAMES_COMPARED = 500;
/** Shorter names differ by a letter on purpose. */
const LEAST_LENGTH = 5;

const namesRead = fact((pkg) => new Set(variableReads(pkg).map(({ name }) => name)));

const stemOf = (name: string): string => name.split('_', 1).join('');
const stemsAssigned = fact((pkg) => new Set([...assignedAnywhere(pkg)].map(stemOf)));

/** The author's own variable of which a name that nothing assigns is a near miss. */
function meantBy(pkg: Package, name: string): string | undefined {
  const assigned = assignedAnywhere(pkg);
  if (assigned.has(name) || name.length < LEAST_LENGTH || assigned.size > MOST_NAMES_COMPARED) return undefined;
  const plain = (one: string): string => one.replace(/\d/g, '');
  return [...assigned].find((other) => isTypoOf(name, other) && plain(name) !== plain(other));
}

function explain(
  pkg: Package,
  { name, at, mayBeSet }: UnsetRead,
  role: ReadRole | undefined,
  own: ReadonlySet<string>,
): Omit<Fault, 'at'> | undefined {
  if (name === '!')
    return {
      severity: role?.kind === 'shown' ? 'notice' : 'warning',
      problem: 'This shell has put no command in the background with "&", so $! is empty here, and names no process.',
      advice:
        'Keep the program in the foreground and end its line with "&", or let it write its own pid file. If $! is meant for another shell, write \\$!.',
    };
  // A near miss of one of ADM's variables has rules of its own.
  if (/^(AP[KG]{1,2}|AS_?NAS)_/i.test(name) && nearest(name, ADM_VARIABLES) !== undefined) return undefined;
  const meant = meantBy(pkg, name);
  if (meant !== undefined)
    return { problem: `Nothing sets ${clip(name)}, so it is empty here.`, advice: `Did you mean ${clip(meant)}?` };
  if (mayBeSet || role?.kind === 'optional') return undefined;
  // An app's own launcher, as its makers wrote it, takes settings from the environment.
  const mayBeSetting = !isWithin(at.file, CONTROL) && !assignedAnywhere(pkg).has(name);
  // A variable that the script sets on some other way through it may be meant to be empty on this one.
  if (own.has(name) && !role?.word.text.includes('/')) return undefined;
  // A name that is only tested may be a switch for whoever runs the script by hand.
  const mayBeSwitch = role?.kind === 'tested' && !assignedAnywhere(pkg).has(name);
  if (mayBeSwitch && !stemsAssigned(pkg).has(stemOf(name))) return undefined;
  const isIdle =
    mayBeSetting ||
    mayBeSwitch ||
    role?.kind === 'shown' ||
    (role?.into !== undefined && !namesRead(pkg).has(role.into));
  const elsewhere = own.has(name)
    ? 'This script sets it only later, or in another branch.'
    : 'Another script does, but each has variables of its own.';
  return {
    severity: isIdle ? 'notice' : 'warning',
    problem: assignedAnywhere(pkg).has(name)
      ? `Nothing has set ${clip(name)} here, so it is empty. ${elsewhere}`
      : `Nothing sets ${clip(name)}, so it is empty here.`,
    advice: 'Set it before this line. If the $ is meant for another program, put a \\ before it.',
  };
}

function faultsIn(pkg: Package, script: Script): Fault[] {
  const { unsetReads } = shellOf(pkg);
  const nodes = script.nodes.filter((node) => variableIn(node) && unsetReads.get(node));
  if (nodes.length === 0) return [];
  const [roles, own] = [readRoles(script), assignedIn(script)];
  // scripts/unsafe-removal marks the whole word.
  const removed = new Set(
    effectsOf(pkg, 'remove').flatMap(({ arg: { at } }) => (at.file === script.path ? at.start : [])),
  );
  const faults = nodes.flatMap((node) => {
    const [read, role] = [unsetReads.get(node), roles.get(node)];
    const fault = read && explain(pkg, read, role, own);
    if (!fault) return [];
    return {
      ...fault,
      name: read.name,
      at: role && removed.has(role.word.pos) ? spanIn(script.path, role.word) : read.at,
    };
  });
  const [notices, graver] = partition(faults, ({ severity }) => severity === 'notice');
  const firstOfEachName = distinctBy([...graver, ...notices], ({ name }) => name);
  return distinctBy(firstOfEachName, ({ at }) => at.start);
}

export const unsetVariable: Rule = {
  id: 'scripts/unset-variable',
  severity: 'warning',
  summary: 'A script uses a variable that nothing has set, or misspells one of its own.',
  why: 'The shell takes it as empty, and says nothing. That holds for $! too, until a command ends with "&": a program that puts itself in the background does not set it. Accepted are a variable with a default, one that is only tested or stands for optional words, and one that a sourced file may set which cannot be seen. It is a notice in a message, and outside CONTROL, where a script may expect it from the environment.',
  authority: PUBLIC_PACKAGES,
  about: 'place',
  isGeneral: true,
  examples: {
    wrong: postInstall('CACHE_DIR=/tmp/notes', 'mkdir -p "$CAHCE_DIR"'),
    right: postInstall('CACHE_DIR=/tmp/notes', 'mkdir -p "$CACHE_DIR"'),
  },
  check: (pkg) => (shellOf(pkg).isWithinLimits ? soundScripts(pkg).flatMap(([script]) => faultsIn(pkg, script)) : []),
};
