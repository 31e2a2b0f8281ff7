import { execFileSync } from 'node:child_process';
import { devNull } from 'node:os';

/** Makes `folder` a repository with a default branch, a pull request's head and their merge. */
export function history(folder: string) {
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1', HOME: devNull };
  const git = (...args: string[]) =>
    execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.org', ...args], {
      cwd: folder,
      env,
      input: '',
      encoding: 'utf8',
    }).trim();
  git('init', '--quiet');
  const tree = git('mktree');
  const commit = (message: string, ...parents: string[]) =>
    git('commit-tree', tree, '-m', message, ...parents.flatMap((parent) => ['-p', parent]));
  const main = commit(`Start ${folder}`);
  const head = commit('Propose', main);
  const merge = commit('Merge', main, head);
  return { main, head, merge, commit, checkOut: (sha: string) => git('update-ref', '--no-deref', 'HEAD', sha) };
}
