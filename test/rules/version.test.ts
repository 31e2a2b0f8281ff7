import { expect, test } from 'vitest';
import { SAMPLE_CONTACT } from '../../rules/data/sample-contact';
import { brief, general, lint, testRule } from '../helpers/rule-tester';

const step = (earlier, version, isRelease = false) => ({
  ...general({ version }),
  previous: { ...general({ version: earlier }), files: { 'CONTROL/changelog.txt': 'Older.\n' } },
  isRelease,
});

const FALLS = [
  ['2.0.0', '0.1.0'],
  ['1.10.0', '1.9.9'],
  ['v2', '1.9'],
  ['1.25.2.r02', '1.25.2.r01'],
  ['3.6a-2', '3.6a-1'],
  ['3.6a-1', '3.5b-9'],
  ['2022-11-04', '2022-10-30'],
  ['1.5rc1', '1.4'],
  ['1.02.3', '1.2.2'],
  ['1.2.1', '1.2'],
  ['2.0.3-1', '2'],
];
const UNCLEAR_OR_RISES = [
  ...FALLS.map((pair) => pair.toReversed()),
  ['1.2.0', '1.2.0'],
  ['1.2.0', '1.2'],
  ['1.2-1', '1.2'],
  ['1.2.1abc', '1.2'],
  ['1.2.0-rc2', '1.2.0'],
  ['1.2.0', '1.2.0-beta'],
  ['1.2.0-beta9', '1.2.0-rc1'],
  ['1.2-3', '1.2.1'],
  ['3.6a-5', '3.6b-1'],
  ['1.0-9abcdef', '1.0-3fedcba'],
  ['1.0-g9123456a', '1.0-g1234567b'],
  ['nightly', '1.0'],
  ['1.0', 'nightly'],
];
const table = (pairs, row) => Object.fromEntries(pairs.map(([a, b]) => [`${b} after ${a}`, row(step(a, b))]));

testRule('version/lower', {
  finds: table(FALLS, (example) => [example, 'warning', '"version"']),
  accepts: table(UNCLEAR_OR_RISES, (example) => example),
});

test('a version that is given for the build is the one that counts', async () => {
  expect(await lint(step('2.0.0', '0.0.0'), { version: '2.1.0' })).toEqual([]);
  expect(await lint(step('2.0.0', '3.0.0'), { version: '1.0.0' })).toMatchObject([
    { rule: 'version/lower', advice: expect.stringContaining('--app-version') },
  ]);
});

testRule('version/unchanged', {
  finds: { 'a release of the same version': [step('1.2.0', '1.2.0', true), 'warning', '"version"'] },
  accepts: {
    'work between releases': step('1.2.0', '1.2.0'),
    "a packager's revision": step('1.2.0', '1.2.0.r01', true),
    'a first release': { isRelease: true },
  },
});

const logs = (earlier, changelog, isRelease = true) => ({
  files: { 'CONTROL/changelog.txt': changelog },
  previous: { ...general({ version: '1.1.0' }), files: { 'CONTROL/changelog.txt': earlier } },
  isRelease,
});
const WITH_LINK = '1.1.0\n- See https://example.org/1\n';

testRule('version/same-changelog', {
  finds: {
    'the same text': [logs('One.\n', 'One.\n'), 'warning', 'changelog.txt'],
    'the same text with other line ends': [logs('One.\r\nTwo.\r\n', 'One.\nTwo.'), 'warning', 'changelog.txt'],
    'the same changes, with a link': [logs(WITH_LINK, WITH_LINK), 'warning', 'changelog.txt'],
  },
  accepts: {
    'work between releases': logs('One.\n', 'One.\n', false),
    'a new entry above the old': logs('One.\n', 'Two.\nOne.\n'),
    'none in either': logs(null, null),
    'an empty one in both': logs('', ''),
    'the address of the real one': logs('See https://example.org/releases\n', 'See https://example.org/releases\n'),
  },
});

testRule('version/sample-contact', {
  finds: {
    'the address': [{ ...general({ email: SAMPLE_CONTACT.email }), isRelease: true }, 'warning', '"email"'],
    'the site': [{ ...general({ website: 'https://example.org' }), isRelease: true }, 'warning', '"website"'],
  },
  accepts: { 'a package that is not being released': general(SAMPLE_CONTACT) },
});

test('an ignore for these rules is not called idle in a run that has no previous version', async () => {
  const files = { 'asustor-apk.json': JSON.stringify({ ignore: [{ rule: 'version/lower', reason: 'A new scheme' }] }) };
  expect(await lint({ files })).toEqual([]);
  expect((await lint({ ...step('1.0', '1.1'), files })).map(brief)).toEqual([
    expect.stringContaining('settings/suppression'),
  ]);
});
