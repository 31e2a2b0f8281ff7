import { expect, test } from 'vitest';
import { ancestorsOf, PathSet } from '../../src/support/paths';

test.each([
  ['/usr/local/bin', ['/usr/local', '/usr']],
  ['a/b/c', ['a/b', 'a']],
  ['a//b/', ['a//b', 'a/', 'a']],
  ['/a', []],
  ['', []],
])('the folders above "%s"', (path, ancestors) => {
  expect(ancestorsOf(path)).toEqual(ancestors);
});

test('a set of paths reaches the folders above each, also where they share some', () => {
  const set = new PathSet(['/a/b', '/a/b/c/d', '/a/e/f']);
  const reached = ['', '/a', '/a/b', '/a/b/c', '/a/e', '/a/e/f/g', '/b'].filter((path) => set.reaches(path));
  expect(reached).toEqual(['/a', '/a/b', '/a/b/c', '/a/e']);
});
