// Judges saved records, with no sandbox. RECORD=1 rehearses each case that has no record or has changed, and RECORD=all every case.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { RULES } from '../../rules';
import { RULE_IDS } from '../../rules/ids';
import { checklistSteps } from '../../src/analysis/verdict/checklist';
import { lintBuilds } from '../../src/lint/engine';
import { examplePackage } from '../../src/lint/example';
import type { Example } from '../../src/lint/rule';
import type { Rehearsal } from '../../src/package/rehearsal-record';
import { rehearse } from '../../src/rehearsal/rehearse';

const FOLDER = join(import.meta.dirname, 'records');

/** The cases neither set modes nor serve a page. These rules have tests of their own. */
const ELSEWHERE = /^permissions\/|^rehearsal\/icon-page$/;

/** Without the values of the environment, which describe the machine and which no verdict reads. */
const withoutValues = (key: string, value: unknown) =>
  key === 'variables' ? Object.fromEntries(Object.keys(value as object).map((name) => [name, ''])) : value;

async function recordFor(name: string, example: Example, timeoutSeconds: number): Promise<Rehearsal> {
  const file = join(FOLDER, `${name.toLowerCase().replace(/[^\w/]+/g, '-')}.json`);
  const digest = createHash('sha256').update(JSON.stringify(example)).digest('hex').slice(0, 16);
  const read = () => JSON.parse(readFileSync(file, 'utf8')) as { digest: string; record: Rehearsal };
  if (process.env.RECORD !== 'all' && existsSync(file) && read().digest === digest) return read().record;
  if (!process.env.RECORD) throw new Error(`"${name}" has no record of its files. Run this test with RECORD=1.`);
  const record = await rehearse({ pkg: examplePackage(example), path: '.' }, { timeoutSeconds });
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `${JSON.stringify({ digest, record }, withoutValues).replaceAll('{"hook"', '\n{"hook"')}\n`);
  return read().record;
}

/** The findings and steps that the saved record of this case gives. */
export async function replayed(name: string, sample: Example, timeoutSeconds = 60) {
  const example = { ...sample, rehearsal: undefined };
  const pkg = { ...examplePackage(example, RULE_IDS), rehearsal: await recordFor(name, example, timeoutSeconds) };
  const all = (await lintBuilds([pkg], RULES)).findings.filter(({ rule }) => !ELSEWHERE.test(rule));
  return {
    findings: all.filter(({ severity }) => severity !== 'notice'),
    notices: all.filter(({ severity }) => severity === 'notice'),
    steps: checklistSteps(pkg),
  };
}
