import fc from 'fast-check';
import picomatch from 'picomatch';
import { describe, expect, test } from 'vitest';
import { candidateGlobs, firstMatches, reachInto } from '../../src/settings/glob-index';
import { parseSettings } from '../../src/settings/parser';

const globsOf = (exclude: string[], packagePath?: string) =>
  parseSettings({ bytes: Buffer.from(JSON.stringify({ exclude })), label: 's', path: 's.json', packagePath }, [])
    .exclude;

const joined = (parts: string[], most: number, glue = '') =>
  fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: most }).map((list) => list.join(glue));
const SYNTAX = ['*', '**', '?', '{a,b}', '{a/b,}', '[ab]', '[^a]', '(a|b)', '+', '|', '\\', '!', '{', ')', './', '@'];
const patterns = fc
  .array(joined(['a', 'b', 'ab', 'a', 'b', '/', '/', '/', '.', 'é', ...SYNTAX], 5), { minLength: 1, maxLength: 40 })
  .map((list) => list.filter((pattern) => /^!?(\.?\/)?\/?$/.exec(pattern) === null));
const path = joined(['a', 'b', 'ab', 'aa', '.a', 'a.b', 'é', 'a+'], 3, '/');
const paths = fc.array(
  fc.oneof(
    path,
    path,
    path.map((one) => `../out/${one}`),
  ),
  { maxLength: 12 },
);
const packagePath = fc.constantFrom(undefined, 'a', 'b/ab');
const SEEDED = { seed: 21, numRuns: 300 };

describe('the index of globs', () => {
  test('gives every glob that matches, in order', () => {
    fc.assert(
      fc.property(patterns, paths, packagePath, (written, some, folder) => {
        const globs = globsOf(written, folder);
        for (const one of some) {
          const matching = (list: typeof globs) =>
            list.filter((glob) => glob.namesPackage || glob.matches(one)).map(({ pattern }) => pattern);
          expect(matching(candidateGlobs(globs, one))).toEqual(matching(globs));
        }
      }),
      SEEDED,
    );
  });

  test('knows which globs reach into some folders', () => {
    fc.assert(
      fc.property(patterns, paths, packagePath, (written, folders, folder) => {
        const globs = globsOf(written, folder);
        const direct = globs.filter((glob) => folders.some((one) => glob.mayMatchBeneath(one)));
        expect(globs.filter(reachInto(folders)).map(({ pattern }) => pattern)).toEqual(
          direct.map(({ pattern }) => pattern),
        );
      }),
      SEEDED,
    );
  });

  test('agrees with picomatch on a plain path', () => {
    fc.assert(
      fc.property(path, path, (pattern, other) => {
        expect(globsOf([pattern])[0].fits(other)).toBe(picomatch(pattern, { dot: true })(other));
      }),
      SEEDED,
    );
  });

  test.each(['lib/part-N.js', '**/part-N.js', 'lib/part-N.*', 'lib/*-N.{js,ts}', 'lib/part-N.js/**'])(
    'gives few of a thousand like %s',
    (form) => {
      const globs = globsOf(Array.from({ length: 1000 }, (_, index) => form.replace('N', String(index))));
      expect(candidateGlobs(globs, 'lib/part-731.js').length).toBeLessThanOrEqual(3);
      expect([...firstMatches(globs, ['lib/part-731.js']).keys()]).toEqual([globs[731]]);
    },
  );
});
