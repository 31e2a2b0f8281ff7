// The first release, which later ones must not be slower than.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

const COMMIT = '35223e9';

/** Takes its bundle from the repository's history, and returns the path of its command. */
export function firstRelease(scratch: string): string {
  const folder = join(scratch, COMMIT);
  mkdirSync(folder, { recursive: true });
  try {
    const input = execFileSync('git', ['archive', COMMIT, 'dist'], { maxBuffer: Infinity, stdio: 'pipe' });
    execFileSync('tar', ['-xf', '-', '-C', folder], { input });
  } catch (cause) {
    throw new Error(`The benchmark needs commit ${COMMIT}. In a shallow clone, run "git fetch --unshallow".`, {
      cause,
    });
  }
  return join(folder, 'dist/cli.js');
}
