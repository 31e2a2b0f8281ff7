// `lint --fix`: lints, mends what has one right answer, and lints again until nothing changes.
import { join } from 'node:path';
import { readBytes } from '../package/entry';
import { keptFile } from '../package/kept-file';
import { checkTarget, type CheckOptions } from '../run/check-paths';
import type { Mend, PackageResult } from '../run/result';
import { packagesAt, type Target } from '../run/targets';
import { groupBy } from '../support/collections';
import { changeCase, replaceContent } from './disk';
import { edit } from './edit';

/** One fix can bring the next to light, as a section's key does the keys inside it. */
const MOST_PASSES = 10;

function mendContents({ path, findings, builds }: PackageResult): Mend[] {
  const edits = findings.filter(({ fix }) => fix && fix.kind !== 'rename');
  return [...groupBy(edits, ({ file }) => file)].flatMap(([name, fixable]) => {
    const file = keptFile(builds, name);
    if (!file) return [];
    const original = readBytes(file);
    const { bytes, mends } = edit(original, fixable);
    if (bytes.equals(original)) return [];
    replaceContent(join(path, file.source ?? file.path), bytes);
    return mends;
  });
}

function mendNames({ path, findings }: PackageResult): Mend[] {
  // What a folder holds is renamed before the folder.
  return findings
    .toReversed()
    .flatMap(({ rule, file, fix }) =>
      fix?.kind === 'rename' && changeCase(join(path, file), fix.name)
        ? [{ rule, file, change: `renamed to ${fix.name}` }]
        : [],
    );
}

async function fixTarget(target: Target, options: CheckOptions): Promise<PackageResult> {
  let fixed: Mend[] = [];
  for (let pass = 0; ; pass++) {
    const result = await checkTarget(target, options);
    // Names come first: a path in a script that looks wrong may be right once its file is renamed.
    const renames = pass < MOST_PASSES ? mendNames(result) : [];
    const mends = pass < MOST_PASSES && renames.length === 0 ? mendContents(result) : renames;
    if (mends.length === 0) return { ...result, fixed };
    fixed = fixed.concat(mends);
  }
}

export async function fixPaths(paths: readonly string[], options: CheckOptions): Promise<PackageResult[]> {
  const results: PackageResult[] = [];
  for (const target of await packagesAt(paths, options)) results.push(await fixTarget(target, options));
  return results;
}
