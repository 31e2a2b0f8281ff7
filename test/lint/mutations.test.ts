// Whatever is done to a script, a config or a Compose file, lint ends, and points inside the file.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RULES } from '../../rules';
import { exampleConfig } from '../../src/lint/example';
import type { Example } from '../../src/lint/rule';
import { both, files, lint } from '../helpers/rule-tester';

const OPTIONS = { seed: 766, numRuns: Number(process.env.PROPERTY_RUNS ?? 400) };

const SIGNS = [
  ...[
    '"',
    "'",
    '`',
    '\\',
    '$',
    '${',
    '$(',
    '$((',
    ')',
    '}',
    '{',
    '[',
    ']',
    '[[',
    ';',
    ';;',
    '&',
    '|',
    '*',
    '#',
    ':',
    ',',
  ],
  ...['<<END\n', '<<-', '\n', '\t', '\0', '\ufeff', '\ue000', '😀', 'é', ' fi ', ' do ', 'eval ', '. "$0"', '..', '/'],
  ...['null', '1e999', '-1', '__proto__', 'constructor', '&a ', '*a', '- '],
];
const edits = fc.array(fc.record({ at: fc.nat(), removed: fc.nat(12), added: fc.constantFrom('', ...SIGNS) }), {
  minLength: 1,
  maxLength: 5,
});

function mutated(text: string, changes: { at: number; removed: number; added: string }[]) {
  return changes.reduce((result, { at, removed, added }) => {
    const start = at % (result.length + 1);
    return result.slice(0, start) + added + result.slice(start + removed);
  }, text);
}

async function expectFindingsInside(example: Example, path: string, text: string) {
  const lines = text.split('\n');
  for (const finding of await lint(both(example, files({ [path]: text })))) {
    expect(`${finding.problem}${finding.advice}`).not.toMatch(/undefined|\[object|NaN/);
    if (finding.file !== path || finding.line === undefined) continue;
    for (const [line = 0, column = 0] of [
      [finding.line, finding.column],
      [finding.endLine, finding.endColumn],
    ]) {
      expect(line).toBeGreaterThanOrEqual(1);
      expect(line).toBeLessThanOrEqual(lines.length);
      expect(column).toBeGreaterThanOrEqual(1);
      expect(column).toBeLessThanOrEqual(lines[line - 1].length + 1);
    }
  }
}

const EXAMPLES = RULES.filter(({ needs }) => needs !== 'archive').flatMap(({ examples }) => [
  examples.wrong,
  examples.right,
]);
const TEXTS = EXAMPLES.flatMap((example) =>
  Object.entries(example.files ?? {}).flatMap(([path, text]) =>
    typeof text === 'string' && path !== 'asustor-apk.json' ? [{ example, path, text: text.replaceAll('\r', '') }] : [],
  ),
);

test('mutated scripts and payload files', async () => {
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...TEXTS), edits, ({ example, path, text }, changes) =>
      expectFindingsInside(example, path, mutated(text, changes)),
    ),
    OPTIONS,
  );
});

test('mutated configs', async () => {
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...EXAMPLES), edits, (example, changes) =>
      expectFindingsInside(example, 'CONTROL/config.json', mutated(exampleConfig(example.config), changes)),
    ),
    OPTIONS,
  );
});

test('configs with any JSON value under any key', async () => {
  const KEYS = [
    ...['package', 'version', 'architecture', 'firmware', 'depends', 'conflicts', 'model', 'default-lang'].map(
      (key) => ['general', key],
    ),
    ...['port', 'symbolic-link', 'share-folder', 'boot-priority', 'prerequisites'].map((key) => ['register', key]),
    ...['type', 'port', 'url'].map((key) => ['adm-desktop', 'app', key]),
    ['adm-desktop', 'privilege'],
    ['general'],
    ['register'],
  ];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...EXAMPLES),
      fc.constantFrom(...KEYS),
      fc.jsonValue({ maxDepth: 2 }),
      (example, keys, value) => {
        const config = keys.reduceRight<Record<string, unknown>>(
          (inner, key, index) => ({ [key]: index === keys.length - 1 ? value : inner }),
          {},
        );
        return expectFindingsInside(example, 'CONTROL/config.json', exampleConfig(config));
      },
    ),
    OPTIONS,
  );
});
