import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { RULE_IDS } from '../rules/ids';
import { onStart, withDocker } from '../rules/data/sample-scripts';
import { generatedPages, RULES_FOLDER } from '../scripts/generated-pages';
import { parseSettings } from '../src/settings/parser';
import { cli } from './helpers/cli';
import { scratch, writePackage } from './helpers/disk';

const read = (path: string) => readFileSync(path, 'utf8');
const pagesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`);

test('no generated page is stale: run "npm run docs"', async () => {
  const pages = await generatedPages();
  for (const [path, text] of pages) expect(read(path), path).toBe(text);
  expect(pagesIn(RULES_FOLDER).filter((path) => !pages.has(path))).toEqual([]);
});

test("the README's sample is real output", () => {
  const cwd = scratch();
  const start = onStart('WEB=8000', 'docker run -d -p "$WEB:80" notes');
  writePackage(join(cwd, 'notes'), withDocker({ ...start, config: { 'adm-desktop': null } }));
  expect(read('README.md')).toContain(`\`\`\`text\n${cli(['lint', 'notes'], { cwd }).stdout}\`\`\``);
});

test('the sample settings are valid', () => {
  const sample = /```json\n(.*?)```/s.exec(read('docs/settings.md'))?.[1] ?? '';
  expect(
    parseSettings({ bytes: Buffer.from(sample), label: 'sample', path: 'sample' }, RULE_IDS).excludes('docs/a'),
  ).toBe(true);
});

test.each(['README.md', 'CONTRIBUTING.md', ...pagesIn('docs')])('the links of %s lead somewhere', (page) => {
  const anchorsOf = (path: string) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
