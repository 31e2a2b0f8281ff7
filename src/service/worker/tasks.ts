// Lints or packs one upload, with the same core as the command.
import { unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { writeApk } from '../../apk/write/write-apk';
import type { Stamp } from '../../package/package';
import { jsonPackage } from '../../report/json';
import { countsText } from '../../report/text';
import { checkPackage, type BuildOptions } from '../../run/check';
import { dryRun } from '../../run/dry-run';
import { lacksIdentity, noIdentityMessage, planApks } from '../../run/plan';
import type { PackageResult } from '../../run/result';
import { stampsFor } from '../../run/stamps';
import type { Limits } from '../../support/limits';
import { clip, list, quote } from '../../support/wording';
import { jsonAnswer, type Answer, type Job } from '../job';
import { Refusal } from '../refusal';
import { described } from './details';
import type { Found } from './source-packages';
import { Spool } from './spool';
import { readUpload } from './upload';

const UNPACKED_IN_MEMORY = 2 ** 20;

async function checkAll(found: readonly Found[], options: BuildOptions): Promise<PackageResult[]> {
  const results: PackageResult[] = [];
  for (const { path, pkg } of found) results.push(await checkPackage(path, pkg, options));
  return results;
}

/** An answer holds one .apk, but a dry run can list many. */
function sourcesToPack(found: readonly Found[], wanted: string | undefined, mayBeSeveral: boolean): Found[] {
  if (found.some(({ pkg }) => pkg.origin !== 'source')) {
    throw new Refusal(415, 'Only a source can be packed. Send a .zip or .tar.gz of the folder that holds CONTROL.');
  }
  const chosen = found.filter(({ path }) => wanted === undefined || path === wanted);
  if (chosen.length === 1 || (mayBeSeveral && chosen.length > 1)) return chosen;
  const fault = wanted === undefined ? 'several packages' : `no package at ${quote(wanted)}`;
  const paths = found.map(({ path }) => quote(path));
  throw new Refusal(400, `The upload has ${fault}. Add ?path= to the URL, with ${clip(list(paths, 'or'), 1000)}.`);
}

/** Undefined where all can be packed. */
function whyNotPacked(results: readonly PackageResult[], isDry: boolean): string | undefined {
  const unfit = results.find((result) => planApks([result], 'error').length === 0);
  if (!unfit) return undefined;
  if (lacksIdentity(unfit, 'error')) return noIdentityMessage(unfit);
  const subject = results.length > 1 ? `The package ${quote(unfit.path)}` : 'The package';
  return `${subject} ${isDry ? 'would not be' : 'was not'} packed: it has ${countsText(unfit.findings)}.`;
}

async function answer({ task, folder }: Job, found: readonly Found[], stamps: readonly Stamp[]): Promise<Answer> {
  if (task.kind === 'lint') {
    const results = await checkAll(found, { stamps, showsSuppressed: task.showsSuppressed });
    const packages = task.withDetails ? await Promise.all(results.map(described)) : results.map(jsonPackage);
    return jsonAnswer(200, { packages });
  }
  const isDry = task.kind === 'dry-run';
  if (!isDry && stamps.length > 1)
    throw new Refusal(400, 'An answer holds one .apk, so give one architecture at a time.');
  const results = await checkAll(sourcesToPack(found, task.packagePath, isDry), { stamps });
  const [planned] = isDry ? [] : planApks(results, 'error');
  if (planned) {
    return { kind: 'apk', fileName: planned.fileName, ...(await writeApk(planned.build, join(folder, 'packed'))) };
  }
  const message = whyNotPacked(results, isDry);
  return jsonAnswer(message ? 422 : 200, { message, packages: (isDry ? dryRun(results) : results).map(jsonPackage) });
}

export async function perform(job: Job, limits: Limits): Promise<Answer> {
  const { task, folder } = job;
  const [formFiles, unpacked] = [
    new Spool(join(folder, 'form')),
    new Spool(join(folder, 'unpacked'), UNPACKED_IN_MEMORY),
  ];
  try {
    const stamps = stampsFor(task.version, task.architecture);
    const found = await readUpload(job, { limits, formFiles, unpacked, scratch: join(folder, 'inner') });
    return await answer(job, found, stamps);
  } finally {
    formFiles.discard();
    unpacked.discard();
    unlinkSync(job.body);
  }
}
