// The apps that are installed before the one under test: those of --with, and those of the same run that it depends on.
import { DOCKER, servesAs } from '../adm/apps';
import { generalText } from '../analysis/config/document';
import { dependenciesOf } from '../analysis/config/values';
import type { Package } from '../package/package';
import { UserError } from '../support/errors';

interface App {
  readonly pkg: Package;
  readonly path: string;
}

export const appName = ({ pkg }: App): string => generalText(pkg, 'package')?.toLowerCase() ?? '';

/**
 * In the order of their install, each after what it depends on.
 * `given` are always installed, and stand before a package of the same name among `sameRun`.
 */
export function appsBefore<T extends App>(subject: T, given: readonly T[], sameRun: readonly T[]): T[] {
  // The sandbox has a stand-in for Docker.
  const candidates = [subject, ...given, ...sameRun].filter((app) => !servesAs(DOCKER, appName(app)));
  const ordered = new Set<T>();
  const visit = (app: T, dependents: readonly T[]): void => {
    if (ordered.has(app)) return;
    if (dependents.includes(app)) {
      const circle = [...dependents.slice(dependents.indexOf(app)), app].map(appName).join(' → ');
      throw new UserError(
        `These apps depend on each other in a circle, so none can be installed first: ${circle}. Take one of them out of "depends".`,
      );
    }
    for (const name of dependenciesOf(app.pkg)) {
      const needed = name === appName(app) ? undefined : candidates.find((one) => appName(one) === name);
      if (needed) visit(needed, [...dependents, app]);
    }
    ordered.add(app);
  };
  visit(subject, []);
  ordered.delete(subject);
  for (const app of given.filter((one) => appName(one) !== appName(subject))) {
    visit(app, []);
    if (!ordered.has(subject)) continue;
    throw new UserError(
      `Cannot install ${app.path} first, since it depends on ${appName(subject)}, the app to rehearse.`,
    );
  }
  return [...ordered];
}
