import { RULE_IDS } from '../../rules/ids';
import { checklistSteps } from '../../src/analysis/verdict/checklist';
import { examplePackage } from '../../src/lint/example';
import type { Example } from '../../src/lint/rule';
import { rehearse, type RehearsalOptions } from '../../src/rehearsal/rehearse';
import { checkPackage } from '../../src/run/check';
import { rehearseResults, type RehearseOptions } from '../../src/run/rehearse';
import { UserError } from '../../src/support/errors';

async function whyNoSandbox() {
  try {
    await rehearse({ pkg: examplePackage({}), path: '.' }, { timeoutSeconds: 5 });
    return undefined;
  } catch (error) {
    if (error instanceof UserError) return error.message;
    throw error;
  }
}

/** Whether the tests that need the real sandbox must skip; it says so. Under REQUIRE_TEST_TOOLS that is a failure. */
export async function lacksSandbox() {
  const reason = await whyNoSandbox();
  if (reason === undefined) return false;
  if (process.env.REQUIRE_TEST_TOOLS) throw new Error(reason);
  console.warn(`Skipping the tests that need the sandbox. ${reason}`);
  return true;
}

const subjectOf = (example: Example) => ({ pkg: examplePackage({ ...example, rehearsal: undefined }), path: '.' });

/** The record of a real rehearsal. */
export const recordOf = (example: Example, options: Partial<RehearsalOptions> = {}, earlier?: Example) =>
  rehearse(subjectOf(example), { timeoutSeconds: 20, from: earlier && subjectOf(earlier), ...options });

/** The verdict on each step of a real rehearsal. */
export async function stepsOf(example: Example, options: Partial<RehearsalOptions> = {}, earlier?: Example) {
  const rehearsal = await recordOf(example, options, earlier);
  return checklistSteps({ ...subjectOf(example).pkg, rehearsal, earlier: earlier && subjectOf(earlier).pkg });
}

/** The findings and steps of a real rehearsal. */
export async function rehearsed(example: Example, options: RehearseOptions = {}) {
  const linted = await checkPackage('.', examplePackage({ ...example, rehearsal: undefined }, RULE_IDS));
  const [{ findings, rehearsal }] = await rehearseResults([linted], { timeoutSeconds: 20, ...options });
  return {
    findings: findings.filter(({ severity }) => severity !== 'notice'),
    notices: findings.filter(({ severity }) => severity === 'notice'),
    steps: rehearsal!.steps,
  };
}
