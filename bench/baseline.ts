// An earlier build, which this one must not be slower than.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

export const LAST_RELEASE = '31a4d28';

/** Takes a commit's bundle from the repository's history, and returns the path of its command. */
export function commandAt(commit: string, scratch: string): string {
  const folder = join(scratch, 'baseline');
  mkdirSync(folder, { recursive: true });
  try {
    const input = execFileSync('git', ['archive', commit, 'dist'], { maxBuffer: Infinity, stdio: 'pipe' });
    execFileSync('tar', ['-xf', '-', '-C', folder], { input });
  } catch (cause) {
    throw new Error(`The benchmark needs commit ${commit}. In a shallow clone, run "git fetch --unshallow".`, {
      cause,
    });
  }
  return join(folder, 'dist/cli.js');
}
