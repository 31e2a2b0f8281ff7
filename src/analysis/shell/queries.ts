// Questions that several rules ask of the scripts.
import type { SyntaxNode } from 'unbash';
import { fact, type Package } from '../../package/package';
import { groupBy } from '../../support/collections';
import { ancestorsOf, PathSet } from '../../support/paths';
import type { Severity } from '../../support/severity';
import type { Command, Effect, EffectOf } from './effects';
import { effectsOf, shellOf, usesOf, walkedScripts } from './life-cycle';
import { spanIn, variableIn, type Script } from './script';
import { HOOK_CWD, knownPath } from './values/value';
import type { ScriptUse, VariableRead } from './walk/world';

/** A fault is no error in a script that no hook is seen to run, nor where the author expects a failure. */
export function severityOf({ run, isTolerated }: Effect): Severity {
  return run.hook === undefined || isTolerated ? 'warning' : 'error';
}

export function severityIn({ isReached }: ScriptUse): Severity {
  return isReached ? 'error' : 'warning';
}

/** The scripts whose syntax trees can be trusted. */
export function soundScripts(pkg: Package): [Script, ScriptUse][] {
  return [...shellOf(pkg).scripts].filter(([script]) => script.errors.length === 0);
}

/** Where paths may lie, by what is known of each. One in a hook's working folder lies nowhere that matters. */
export function extentOf(paths: readonly string[]): PathSet {
  return new PathSet(paths.filter((path) => !path.startsWith(HOOK_CWD)).map(knownPath));
}

/** The commands that led to an effect, the hook's own first. */
export function callChain({ via }: Effect | Command): Command[] {
  return via ? [...callChain(via), via] : [];
}

const madePaths = fact((pkg) => new Set(effectsOf(pkg, 'create', 'link').map(({ path }) => path)));
const filledFolders = fact((pkg) => {
  const copies = effectsOf(pkg, 'create').filter(({ from }) => from !== undefined);
  return new Set(
    [...effectsOf(pkg, 'edit', 'link'), ...copies].map(({ path }) => path.replace(/\/[^/]*[\ue000-\ue003].*/, '')),
  );
});

/** Whether a script makes this path, or copies or unpacks into a folder above it. */
export function mayBeMadeByScripts(pkg: Package, path: string): boolean {
  return madePaths(pkg).has(path) || [path, ...ancestorsOf(path)].some((one) => filledFolders(pkg).has(one));
}

const probesByRun = fact((pkg) => {
  const byRun = groupBy(usesOf(pkg, 'probe'), ({ run }) => run);
  return new Map([...byRun].map(([run, probes]) => [run, new PathSet(probes.map(({ path }) => path))]));
});

/** Whether the same run asks if this path, or one above or beneath it, exists. */
export function isProbed(pkg: Package, { run, path }: EffectOf<'use' | 'attributes' | 'need-folder'>): boolean {
  return probesByRun(pkg).get(run)?.overlaps(path) === true;
}

export function namesAssignedBy(node: SyntaxNode): string[] {
  if (node.type === 'Assignment') return [node.name];
  if (node.type === 'For') return [node.name.value];
  if (node.type === 'ParameterExpansion') return node.operation?.operator.endsWith('=') ? [node.parameter] : [];
  if (node.type !== 'Command' || !/^(read|local|export|readonly|getopts|eval|let)$/.test(node.name?.value ?? ''))
    return [];
  return node.args.flatMap((arg) => (arg.type === 'Word' ? (/^\w+/.exec(arg.value)?.[0] ?? []) : []));
}

/** The names that a script gives a value. */
export const assignedIn = ({ nodes }: Script): Set<string> => new Set(nodes.flatMap(namesAssignedBy));

export const assignedAnywhere = fact((pkg) => new Set(walkedScripts(pkg).flatMap((script) => [...assignedIn(script)])));

export const variableReads = fact((pkg): VariableRead[] =>
  walkedScripts(pkg).flatMap(({ path, nodes }) =>
    nodes.flatMap((node) => variableIn(node) ?? []).map((read) => ({ name: read.name, at: spanIn(path, read) })),
  ),
);

/** Each read of a variable that none of the package's scripts assigns. */
export const unassignedReads = fact((pkg): VariableRead[] =>
  variableReads(pkg).filter(({ name }) => !assignedAnywhere(pkg).has(name)),
);

/** Where the scripts set a mode, as far as that is known. */
export const pathsGivenAMode = (pkg: Package): string[] =>
  effectsOf(pkg, 'attributes').flatMap(({ path, mode }) => (mode === undefined ? [] : knownPath(path)));
