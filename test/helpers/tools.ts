import { spawnSync } from 'node:child_process';

/**
 * Whether a test must skip for want of one of these programs; it says so. Use it as `describe.skipIf(lacks('busybox'))`.
 * Under REQUIRE_TEST_TOOLS, which .ci/run sets, a missing program is a failure, unless it could not install that one.
 */
export function lacks(...programs: string[]) {
  const missing = programs.filter((program) => spawnSync('sh', ['-c', 'command -v "$0"', program]).status !== 0);
  if (missing.length === 0) return false;
  const isRequired = missing.some((program) => program !== process.env.UNAVAILABLE_TEST_TOOLS);
  if (process.env.REQUIRE_TEST_TOOLS && isRequired)
    throw new Error(`These tests need ${missing.join(' and ')} on PATH.`);
  console.warn(`Skipping the tests that need ${missing.join(' and ')}: not found on PATH.`);
  return true;
}
