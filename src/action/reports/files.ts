// The reports that the step writes to disk.
import { appendFileSync, lstatSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { attempt } from '../../support/errors';

/** An earlier step's report may lie inside a package, where it would be packed while it is written anew. */
export function removeOldReport(path: string): void {
  attempt(`write the report ${path}`, () => {
    if (lstatSync(path, { throwIfNoEntry: false })?.isFile()) rmSync(path);
  });
}

export function writeReport(path: string, report: string): void {
  attempt(`write the report ${path}`, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, report);
  });
}

export function writeSummary(markdown: string): void {
  const path = process.env.GITHUB_STEP_SUMMARY;
  if (path) attempt('write the job summary', () => appendFileSync(path, markdown));
}
