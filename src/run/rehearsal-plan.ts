// Gathers what each rehearsal needs, and refuses bad input before any of them runs.
import { DOCKER, servesAs } from '../adm/apps';
import { HOOKS } from '../adm/life-cycle';
import { generalText } from '../analysis/config/document';
import { isWebApp } from '../analysis/config/icon';
import { identityOf } from '../analysis/config/identity';
import { hookScript } from '../analysis/shell/life-cycle';
import { readApk } from '../apk/read/read-apk';
import type { Package } from '../package/package';
import { buildOf } from '../package/staging';
import { lacksPhp, PHP_PACKAGE } from '../rehearsal/icon/web-server';
import { lackedPackages } from '../rehearsal/nas/commands';
import { sizeOf, type Subject } from '../rehearsal/nas/delivery';
import { hostProcessor } from '../rehearsal/nas/variables';
import { missingPackages } from '../rehearsal/sandbox/host';
import type { Setup } from '../rehearsal/tour';
import { cannot, UserError } from '../support/errors';
import { byteSize, count } from '../support/wording';
import { openPackage } from './open';
import { appName, appsBefore } from './other-apps';
import { downloadsOf, scriptsOf } from './rehearsal-files';
import type { PackageResult } from './result';

export interface PlanOptions {
  /** An earlier .apk to upgrade from. */
  readonly from?: string;
  /** Sources or .apk files of the apps to install first. */
  readonly with?: readonly string[];
}

/** `reason` says why a package is not rehearsed. */
export type RehearsalPlan = { readonly result: PackageResult } & (
  { readonly subject: Subject; readonly setup: Setup } | { readonly subject?: undefined; readonly reason?: string }
);

/** The sandbox's disk is in memory. */
const LARGEST_PACKAGE = 2 ** 30;
const MOST_OTHER_APPS = 16;

const runsHere = (build: Package): boolean =>
  ['any', hostProcessor()].includes(generalText(build, 'architecture') ?? '');

/** The build whose programs can run here, if there is one. */
const subjectOf = ({ builds, path }: PackageResult): Subject | undefined =>
  [builds.find(runsHere) ?? builds[0] ?? []].flat().map((pkg) => ({ pkg, path }))[0];

function whyNotInstalled(build: Package): string | undefined {
  if (build.archive?.failure) return build.archive.failure.problem;
  if (!identityOf(build)) return 'It has no config.json with a usable package, version and architecture.';
  if (build.archive?.escapes.length) return 'It has entries that lead out of its folder.';
  return sizeOf(build) > LARGEST_PACKAGE
    ? `It is past the limit of ${byteSize(LARGEST_PACKAGE)} for a rehearsal.`
    : undefined;
}

const hasWork = (build: Package): boolean =>
  HOOKS.some((hook) => hookScript(build, hook)) || isWebApp(build) || build.settings.rehearsal.check !== undefined;

async function readEarlier(path: string, subjects: readonly Subject[]): Promise<Subject> {
  const pkg = await readApk(path).catch((error: unknown) => {
    throw cannot(`read ${path}`, error);
  });
  const earlier = { pkg, path };
  const fault = whyNotInstalled(pkg);
  if (fault) throw new UserError(`Cannot upgrade from ${path}. ${fault}`);
  if (subjects.some((subject) => appName(subject) === appName(earlier))) return earlier;
  throw new UserError(
    `Cannot upgrade from ${path}. It is the package ${appName(earlier)}, which is not among those to rehearse.`,
  );
}

/** It has its own settings, and is built for this machine where those allow. */
async function readOtherApp(path: string): Promise<Subject> {
  const refusal = (why: string): UserError => new UserError(`Cannot install ${path} first. ${why}`);
  const { pkg: staged, path: found } = await openPackage(path).catch((error: unknown) => {
    throw refusal(cannot(`read ${path}`, error).message);
  });
  const pkg =
    runsHere(staged) || !staged.staging?.restage ? staged : buildOf(staged, { architecture: hostProcessor() });
  const [app, fault] = [{ pkg, path: found }, whyNotInstalled(pkg)];
  if (fault) throw refusal(fault);
  if (servesAs(DOCKER, appName(app))) throw refusal('The sandbox has a stand-in for Docker, so leave it out.');
  return app;
}

async function readOtherApps(paths: readonly string[], subjects: readonly Subject[]): Promise<Subject[]> {
  const apps: Subject[] = [];
  for (const path of new Set(paths)) {
    const app = await readOtherApp(path);
    const isNamesake = (other: Subject): boolean => appName(other) === appName(app);
    const twin = apps.find(isNamesake) ?? (subjects.every(isNamesake) ? subjects[0] : undefined);
    if (twin)
      throw new UserError(`Cannot install ${path} first. It is the package ${appName(app)}, and so is ${twin.path}.`);
    apps.push(app);
  }
  return apps;
}

export async function planRehearsals(
  results: readonly PackageResult[],
  options: PlanOptions,
): Promise<RehearsalPlan[]> {
  const subjects = results.map(subjectOf);
  const all = subjects.filter((subject) => subject !== undefined);
  const earlier = options.from === undefined ? undefined : await readEarlier(options.from, all);
  const given = await readOtherApps(options.with ?? [], all);
  const sameRun = all
    .filter(({ pkg }) => !whyNotInstalled(pkg))
    .sort((a, b) => Number(runsHere(b.pkg)) - Number(runsHere(a.pkg)));
  return results.map((result, index): RehearsalPlan => {
    const subject = subjects[index];
    const reason = subject && (whyNotInstalled(subject.pkg) ?? (hasWork(subject.pkg) ? undefined : 'It has no hooks.'));
    if (!subject || reason) return { result, reason };
    const { pkg } = subject;
    const others = appsBefore(subject, given, sameRun);
    if (others.length > MOST_OTHER_APPS)
      throw new UserError(
        `${subject.path} needs ${count(others.length, 'other app')}, and a rehearsal installs ${MOST_OTHER_APPS} at most.`,
      );
    const setup = {
      from: earlier && appName(earlier) === appName(subject) ? earlier : pkg.previous,
      others,
      scripts: scriptsOf(pkg),
      downloads: [...others, subject].flatMap((app) => downloadsOf(app.pkg)),
    };
    return { result, subject, setup };
  });
}

/** The Debian and Ubuntu packages that this machine lacks for these rehearsals. */
export function missingTools(plans: readonly RehearsalPlan[]): string[] {
  const builds = plans
    .flatMap((plan) => (plan.subject ? [plan.subject, ...(plan.setup.others ?? [])] : []))
    .map(({ pkg }) => pkg);
  return [
    ...new Set([
      ...missingPackages(),
      ...builds.flatMap(lackedPackages),
      ...(builds.some(lacksPhp) ? [PHP_PACKAGE] : []),
    ]),
  ];
}
