// The step of this repository's release workflow that moves the major tag, run against a repository on disk.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { PROJECT } from '../helpers/cli';
import { scratch } from '../helpers/disk';
import { lacks } from '../helpers/tools';

const { jobs } = parse(readFileSync(join(PROJECT, '.github/workflows/release.yml'), 'utf8'));

// The step runs on Linux, and "bash" on Windows may be WSL's.
it.skipIf(process.platform === 'win32' || lacks('git', 'bash'))(
  'the major tag follows the latest of its versions',
  () => {
    const [origin, cwd] = [scratch(), scratch()];
    const env = { PATH: process.env.PATH, HOME: cwd, GIT_CONFIG_NOSYSTEM: '1' };
    const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.org'];
    const git = (...args: string[]) =>
      execFileSync('git', [...author, ...args], { cwd, env, stdio: 'pipe' })
        .toString()
        .trim();
    git('init', '--bare', origin);
    git('clone', origin, '.');
    const versions = ['v1.9.0', 'v1.10.0', 'v2.0.0', 'v1.9.1'];
    for (const version of versions) {
      git('commit', '--allow-empty', '--message', version);
      git('tag', version);
      const step = { cwd, env: { ...env, GITHUB_REF_NAME: version } };
      execFileSync('bash', ['-e', '-c', jobs['major-tag'].steps.at(-1).run], { ...step, stdio: 'pipe' });
    }
    const versionAt = (tag: string) => git('--git-dir', origin, 'log', '-1', '--format=%s', tag);
    expect(['v1', 'v2'].map(versionAt)).toEqual(['v1.10.0', 'v2.0.0']);
  },
);
