// Reads the versions that came before, and finds the one that a build follows.
import { generalText } from '../analysis/config/document';
import { identityOf, type Identity } from '../analysis/config/identity';
import type { Package, Previous } from '../package/package';
import { UserError } from '../support/errors';
import { openPackage } from './open';

/** Gives the version that a build follows, where there is one. */
export type PreviousFinder = (identity: Identity) => Promise<Previous | undefined>;

export async function readPrevious(given: string, label = given): Promise<Previous> {
  const { path, pkg } = await openPackage(given);
  if (identityOf(pkg)) return { pkg, path, label };
  throw new UserError(`${given} has no config.json with a usable package, version and architecture.`);
}

/** The architectures that a build upgrades from, the closest first. */
export const upgradedArchitectures = ({ architecture }: Identity): string[] => [...new Set([architecture, 'any'])];

const isPackageNamed = (pkg: Package, name: string): boolean => generalText(pkg, 'package') === name;

/** Of the same package, and for a processor that the build also runs on. */
export function closestPrevious(all: readonly Previous[], identity: Identity): Previous[] {
  const named = all.filter(({ pkg }) => isPackageNamed(pkg, identity.package));
  const groups = upgradedArchitectures(identity).map((architecture) =>
    named.filter(({ pkg }) => generalText(pkg, 'architecture') === architecture),
  );
  return groups.find(({ length }) => length > 0) ?? [];
}

/** One file that the user names serves every build of its package. */
export async function previousAt(path: string): Promise<PreviousFinder> {
  const previous = await readPrevious(path);
  return (identity) => Promise.resolve(isPackageNamed(previous.pkg, identity.package) ? previous : undefined);
}
