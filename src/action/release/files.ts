// Chooses the files that a release gets.
import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fails, type FailLevel } from '../../lint/finding';
import type { Package } from '../../package/package';
import type { PackageResult } from '../../run/result';
import { cannot } from '../../support/errors';
import { list } from '../../support/wording';
import { filesOf, type PackedFile } from '../build';
import type { Log } from '../log';

async function givenFile(result: PackageResult, build: Package): Promise<PackedFile> {
  const { path } = result;
  try {
    const hash = createHash('sha256');
    await pipeline(createReadStream(path), hash);
    return { path, name: basename(path), size: statSync(path).size, sha256: hash.digest('hex'), result, build };
  } catch (error) {
    throw cannot(`read ${path}`, error);
  }
}

/** What the step packed, or else the .apk files that it was given. One that a glob met beside sources may be a stray. */
export async function releasable(
  results: readonly PackageResult[],
  failOn: FailLevel,
  log: Log,
): Promise<PackedFile[]> {
  const withheld = results.filter(({ findings }) => fails(findings, 'error')).map(({ path }) => path);
  if (withheld.length > 0) log.warn(`A package with errors is not released: ${list(withheld, 'and')}.`);
  const passed = results.filter(({ findings }) => !fails(findings, 'error') && !fails(findings, failOn));
  const files = passed.flatMap(filesOf);
  if (results.every(({ builds }) => builds[0]?.origin === 'apk')) {
    for (const result of passed) for (const build of result.builds) files.push(await givenFile(result, build));
  }
  if (files.length === 0 && withheld.length === 0) log.warn('Nothing was released, since this step packed no file.');
  return files;
}
