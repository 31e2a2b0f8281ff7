// Lints or packs one upload, with the same core as the command.
import { unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { writeApk } from '../../apk/write/write-apk';
import { jsonPackage } from '../../report/json';
import { countsText } from '../../report/text';
import { checkPackage } from '../../run/check';
import { lacksIdentity, noIdentityMessage, planApks } from '../../run/plan';
import type { Limits } from '../../support/limits';
import { clip, list, quote } from '../../support/wording';
import { jsonAnswer, type Answer, type Job } from '../job';
import { Refusal } from '../refusal';
import type { ReportedPackage } from '../report';
import { detailsOf } from './details';
import type { Found } from './source-packages';
import { Spool } from './spool';
import { readUpload } from './upload';

const UNPACKED_IN_MEMORY = 2 ** 20;

async function lint(found: readonly Found[], withDetails: boolean): Promise<Answer> {
  const packages: ReportedPackage[] = [];
  for (const { path, pkg } of found) {
    const result = await checkPackage(path, pkg);
    const details = withDetails ? detailsOf(pkg, planApks([result], 'error').length > 0) : undefined;
    packages.push({ ...jsonPackage(result), details });
  }
  return jsonAnswer(200, { packages });
}

function sourceToPack(found: readonly Found[], wanted: string | undefined): Found {
  if (found.some(({ pkg }) => pkg.origin !== 'source')) {
    throw new Refusal(415, 'Only a source can be packed. Send a .zip or .tar.gz of the folder that holds CONTROL.');
  }
  const [chosen, rival] = found.filter(({ path }) => wanted === undefined || path === wanted);
  if (chosen && !rival) return chosen;
  const fault = wanted === undefined ? 'several packages' : `no package at ${quote(wanted)}`;
  const paths = found.map(({ path }) => quote(path));
  throw new Refusal(400, `The upload has ${fault}. Add ?path= to the URL, with ${clip(list(paths, 'or'), 1000)}.`);
}

async function pack({ path, pkg }: Found, folder: string): Promise<Answer> {
  const result = await checkPackage(path, pkg);
  const [planned] = planApks([result], 'error');
  if (planned) {
    return { kind: 'apk', fileName: planned.fileName, ...(await writeApk(planned.build, join(folder, 'packed'))) };
  }
  const message = lacksIdentity(result, 'error')
    ? noIdentityMessage(result)
    : `The package was not packed: it has ${countsText(result.findings)}.`;
  return jsonAnswer(422, { message, packages: [jsonPackage(result)] });
}

export async function perform(job: Job, limits: Limits): Promise<Answer> {
  const { task, folder } = job;
  const [formFiles, unpacked] = [
    new Spool(join(folder, 'form')),
    new Spool(join(folder, 'unpacked'), UNPACKED_IN_MEMORY),
  ];
  try {
    const found = await readUpload(job, { limits, formFiles, unpacked });
    return await (task.kind === 'lint'
      ? lint(found, task.withDetails)
      : pack(sourceToPack(found, task.packagePath), folder));
  } finally {
    formFiles.discard();
    unpacked.discard();
    unlinkSync(job.body);
  }
}
