import type { Command } from 'unbash';
import { COMMON_VARIABLES } from '../../../src/adm/variables';
import { asksForProgram } from '../../../src/analysis/needs';
import type { EffectOf } from '../../../src/analysis/shell/effects';
import { effectsOf, shellOf, usesOf } from '../../../src/analysis/shell/life-cycle';
import { assignedIn, soundScripts } from '../../../src/analysis/shell/queries';
import { spanIn, variableIn, type Script } from '../../../src/analysis/shell/script';
import type { Fault, Rule } from '../../../src/lint/rule';
import type { Package } from '../../../src/package/package';
import { distinctBy } from '../../../src/support/collections';
import { isTypoOf } from '../../../src/support/typos';
import { clip } from '../../../src/support/wording';
import { SHELL_GRAMMAR } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

const MOST_FUNCTIONS_COMPARED = 200;
/** A shorter or plainer name may well be a program's. */
const OWN_FUNCTION = /^(start|stop|restart|status|\w+_\w+|[a-z]+[A-Z]\w+)$/;

const functionsIn = ({ nodes }: Script): string[] =>
  nodes.flatMap((node) => (node.type === 'Function' ? node.name.value : []));

/** The name of the variable that a command was meant to set. */
function meantAssignment({ prefix, name, args }: Command): string | undefined {
  const [first] = prefix;
  if (!first) return args[0]?.text.startsWith('=') ? name?.text : undefined;
  // LANG= sort and X= run it are sound, so the value must be all that follows.
  const isSplit = first.type === 'Assignment' && first.text.endsWith('=') && !COMMON_VARIABLES.test(first.name);
  return isSplit && name && prefix.length === 1 && args.length === 0 ? first.name : undefined;
}

function* variableSlips(script: Script): Iterable<Fault> {
  const lastReads = new Map(script.nodes.flatMap((node) => variableIn(node) ?? []).map(({ name, pos }) => [name, pos]));
  const [assigned, functions] = [assignedIn(script), new Set(functionsIn(script))];
  for (const node of script.nodes) {
    const name = node.type === 'Command' ? meantAssignment(node) : undefined;
    if (name !== undefined && (lastReads.get(name) ?? 0) > node.end) {
      yield {
        at: spanIn(script.path, node),
        problem: `With a space beside the =, the shell runs this as a command, and ${clip(name)} is not set.`,
        advice: `Write ${clip(name)}=value, with no spaces.`,
      };
    }
    const inner = node.type === 'CommandExpansion' ? /^\$\(([A-Z][A-Z\d_]*)\)$/.exec(node.text)?.[1] : undefined;
    if (inner !== undefined && (assigned.has(inner) || /^(APKG|AS_NAS)_/.test(inner)) && !functions.has(inner)) {
      yield {
        at: spanIn(script.path, node),
        problem: `$( ) runs a command, and there is none called ${clip(inner)}, so this is empty.`,
        advice: `Write \${${clip(inner)}}.`,
      };
    }
  }
}

function functionSlip({ name, program }: EffectOf<'command'>, functions: readonly string[]): Fault[] {
  const meant = functions.includes(name) ? name : functions.find((one) => isTypoOf(name, one));
  if (meant === undefined) return [];
  const isEarly = meant === name;
  const cause = isEarly ? `The function ${clip(name)} is not yet defined here` : `There is no function ${clip(name)}`;
  const advice = isEarly
    ? 'Move its definition, or the line that sources it, above this.'
    : `Did you mean ${clip(meant)}?`;
  return [{ at: program.at, problem: `${cause}, so the shell says "not found".`, advice }];
}

function functionSlips(pkg: Package): Fault[] {
  const world = shellOf(pkg);
  const functions = soundScripts(pkg).flatMap(([script]) => functionsIn(script));
  const mayDefineMore = usesOf(pkg, 'source').some(({ path }) => !world.entryAt(path));
  if (mayDefineMore || !world.isComplete || functions.length > MOST_FUNCTIONS_COMPARED) return [];
  const calls = effectsOf(pkg, 'command').filter(
    ({ name, path, wrappers, run }) =>
      run.hook !== undefined && path === undefined && wrappers.length === 0 && OWN_FUNCTION.test(name),
  );
  return distinctBy(calls, ({ name }) => name).flatMap((call) =>
    asksForProgram(pkg, call.name) ? [] : functionSlip(call, functions),
  );
}

export const notACommand: Rule = {
  id: 'scripts/not-a-command',
  severity: 'warning',
  summary: 'An assignment, a variable or a function is written so that the shell looks for a program.',
  why: 'That is X = 1, $(X) for ${X}, and a function that is misspelt or called before its definition. The shell finds no such program, and the script goes on without the value or the work.',
  authority: SHELL_GRAMMAR,
  examples: {
    wrong: postInstall('NAME = notes', 'echo "${NAME:-}"'),
    right: postInstall('NAME=notes', 'echo "${NAME:-}"'),
  },
  check: (pkg) => [...soundScripts(pkg).flatMap(([script]) => [...variableSlips(script)]), ...functionSlips(pkg)],
};
