import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { RULES } from '../../rules';
import { exampleConfig } from '../../src/lint/example';
import { cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';
import { SILENCING } from '../helpers/silencing';
import { lacks } from '../helpers/tools';
import { BROWSER, card, choose, download, drop, openPage, press, startBrowser, texts, upload } from './browser';
import { commandsApk, commandsFindings, eventually, members, startService, tarGz, zip } from './support';

const FAULTY = {
  config: { register: { port: ['T8000'] }, 'adm-desktop': { app: { port: 8000 } } },
  files: { 'CONTROL/post-install.sh': '#!/bin/sh\nmkdir -p "$APKG_PKG_DIR/cache"\n' },
};

describe.skipIf(lacks(BROWSER))('the page', () => {
  let browser, service;
  beforeAll(
    async () => void ([browser, service] = await Promise.all([startBrowser(), startService(['--max-upload', '1'])])),
  );
  afterAll(() => Promise.all([browser?.close(), service?.stop()]));
  const open = (options) => openPage(browser, service.url, options);

  test("shows an upload's card, and the command's findings by file, with filters and explanations", async () => {
    const page = await open();
    await upload(page, 'notes.zip', await zip(members(FAULTY)));
    expect(await card(page)).toMatchObject({
      title: 'Notes',
      Version: '1.2.0',
      Processor: 'any',
      'Declared ports': '8000/tcp',
      'Hooks, which run as root': 'post-install.sh',
      verdict: expect.stringMatching(/^Fails/),
    });
    await eventually(() => page.locator('.icon').evaluate((image) => image.naturalWidth)).toBe(90);
    expect(await texts(page, '.card button')).toEqual([]);

    const findings = commandsFindings(writePackage(scratch(), FAULTY));
    const shown = () => texts(page, '.finding header code');
    expect(await shown()).toEqual(findings.map(({ rule }) => rule));
    expect(await texts(page, '.file h3')).toEqual(['CONTROL/config.json', 'CONTROL/post-install.sh']);

    const reserved = page.locator('.finding', { hasText: 'ports/reserved' }).first();
    expect(await reserved.locator('mark').textContent()).toContain('8000');
    await reserved.getByText('About this rule').click();
    expect(await reserved.innerText()).toContain(RULES.find(({ id }) => id === 'ports/reserved').summary);

    await page.getByRole('checkbox', { name: /error/ }).uncheck();
    expect(await shown()).toEqual(findings.filter(({ severity }) => severity !== 'error').map(({ rule }) => rule));
  });

  test.each([
    ['an archive', (page) => upload(page, 'notes.tar.gz', tarGz(members()))],
    ['a chosen folder', (page, folder) => choose(page, folder, 'Choose a folder')],
    ['a dropped folder', drop],
  ])("offers the command's .apk for %s", async (_, give) => {
    const [page, folder] = [await open(), writePackage(join(scratch(), 'notes'))];
    await give(page, folder);
    expect((await card(page)).verdict).toMatch(/^Passes. No findings/);
    expect(await download(page)).toEqual({
      name: 'notes_1.2.0_any.apk',
      bytes: readFileSync(commandsApk(folder).path),
    });
  });

  test('names what a folder lost on its way, and gives no error for it', async () => {
    const files = {
      'webman/list.cgi': '#!/bin/sh\necho\n',
      'libexec/setup': '#!/bin/sh\necho\n',
      'bin/tool': '#!/bin/sh\necho\n',
      'lib/libz.so.1.3.1': 'a library',
      'lib/libz.so.1': { link: 'libz.so.1.3.1' },
      'lib/libpng.so.16': 'a library with no link',
      'CONTROL/post-install.sh': '#!/bin/sh\n"$APKG_PKG_DIR/libexec/setup"\n',
    };
    const page = await open();
    await drop(page, writePackage(join(scratch(), 'notes'), { files }));
    await card(page);
    expect(await texts(page, '.losses li')).toEqual(['webman/list.cgi', 'libexec/setup', 'lib/libz.so.1']);
    expect(await texts(page, '.finding.error')).toEqual([]);
  });

  test('builds for the processor that is chosen, and lists what ships', async () => {
    const settings = JSON.stringify({ map: [{ from: 'bin-{architecture}', to: 'bin' }] });
    const files = { 'asustor-apk.json': settings, 'bin-arm/a': 'arm', 'bin-arm64/a': 'arm64' };
    const page = await open({ viewport: { width: 320, height: 640 } });
    const rows = async () => {
      await page.getByText('What ships').click();
      await page.locator('.contents').waitFor();
      return page.locator('.contents tr').allInnerTexts();
    };
    await upload(page, 'notes.tar.gz', tarGz(members({ files })));
    expect((await card(page)).verdict).toMatch(/^Fails/);
    expect(await rows()).toContainEqual(expect.stringMatching(/^bin-arm64\s+named by "map"/));

    await page.getByLabel('Processor').selectOption('arm64');
    expect(await card(page)).toMatchObject({ Processor: 'arm64', verdict: 'Passes. No findings.' });
    await page.getByLabel('Version').fill('2.0');
    await page.keyboard.press('Enter');
    expect(await rows()).toContainEqual(expect.stringMatching(/^bin\/a \(from bin-arm64\/a\)\s+644\s+root:root/));
    expect((await download(page)).name).toBe('notes_2.0_arm64.apk');
  });

  test('opens several packages with one verdict and an index, failures first', async () => {
    const named = (name, more = {}) => members({ ...more, config: { ...more.config, general: { name } } }, `${name}/`);
    const page = await open({ viewport: { width: 320, height: 640 } });
    await upload(page, 'apps.tar.gz', tarGz([...named('a'), ...named('b', FAULTY), ...named('c', FAULTY)]));
    const verdict = page.locator('.verdict').first();
    expect(await verdict.textContent()).toBe('2 of 3 packages fail.');
    expect(await texts(page, '.overview a')).toEqual(['b', 'c', 'a']);
    expect(await texts(page, '.card h2')).toEqual(['b', 'c', 'a']);
    const isInView = async (one) => one.boundingBox().then(({ y }) => y >= 0 && y < 640);
    expect(await isInView(verdict)).toBe(true);
    await page.getByRole('link', { name: 'a', exact: true }).click();
    expect(await isInView(page.locator('.card h2').last())).toBe(true);

    await upload(page, 'apps.tar.gz', tarGz([...named('a'), ...named('b')]));
    expect(await verdict.textContent()).toBe('All 2 packages pass.');
  });

  test('checks a dropped .apk, and offers nothing to download', async () => {
    const page = await open();
    await drop(page, commandsApk(writePackage(scratch())).path);
    expect(await card(page)).toMatchObject({ title: 'Notes', verdict: 'Passes. No findings.' });
    expect(await texts(page, '.card button')).toEqual([]);
  });

  test('shows what a package does to a NAS, as inspect lists it', async () => {
    const [page, folder] = [await open(), writePackage(scratch(), FAULTY)];
    await drop(page, folder);
    await card(page);
    const { footprint } = JSON.parse(cli(['inspect', folder, '--format', 'json']).stdout);
    expect(footprint).toContainEqual(expect.objectContaining({ kind: 'port' }));
    expect(await texts(page, '.footprint li code')).toEqual(
      footprint.flatMap(({ what, file, line }) => [what, `${file}:${line}`]),
    );
  });

  test("shows the findings that an .apk silences, and counts a source's", async () => {
    const [page, folder] = [await open(), writePackage(scratch(), SILENCING)];
    await drop(page, commandsApk(folder).path);
    expect((await card(page)).verdict).toMatch(/own comments silence 1 finding, shown below/);
    expect(await texts(page, '.finding:has(.silenced) header code')).toEqual(['scripts/piped-download']);
    await upload(page, 'notes.tar.gz', tarGz(members(SILENCING)));
    expect((await card(page)).verdict).toMatch(/^Passes. No findings. Not shown.* 2 findings/);
    expect(await texts(page, '.finding')).toEqual([]);
  });

  test('checks a pasted config.json', async () => {
    const page = await open();
    await page.getByText('Paste a config.json').click();
    await page
      .getByRole('textbox', { name: 'config.json' })
      .fill(exampleConfig({ general: { architecture: 'x86_64' } }));
    await press(page, 'Check config.json');
    expect((await card(page)).verdict).toContain('Only the rules for config.json ran');
    expect(await texts(page, '.finding mark')).toEqual(['"x86_64"']);
  });

  test.each([
    ['what is no package', Buffer.from('Dear diary'), 'not a package'],
    ['what is too large', Buffer.alloc(4 * 2 ** 20), 'size limit of 1 MiB'],
  ])('says why it refuses %s, and goes on', async (_, content, words) => {
    const page = await open();
    await upload(page, 'notes.txt', content);
    expect(await page.getByRole('alert').textContent()).toContain(words);
    await press(page, 'without');
    expect((await card(page)).verdict).toBe('Passes. No findings.');
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  test('shows progress, and can cancel', async () => {
    const page = await open();
    await page.route('**/v1/lint*', () => undefined);
    await upload(page, 'notes.tar.gz', tarGz(members()));
    await page.getByRole('progressbar').waitFor();
    await press(page, 'Cancel');
    expect(await page.getByRole('status').textContent()).toBe('Cancelled.');
    expect(await page.getByRole('progressbar').count()).toBe(0);
  });

  test('shows a package whose name and files are HTML as text', async () => {
    const html = '<img src=x onerror=alert(1)><b>';
    const hostile = {
      config: { general: { name: html, package: html, version: html, depends: [html] } },
      files: {
        'CONTROL/icon.png': '<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>',
        'CONTROL/post-install.sh': `#!/bin/sh\nmkdir -p "$APKG_PKG_DIR/</pre><script>alert(1)</script>"\n`,
        [html]: { link: `missing${html}` },
      },
    };
    const page = await open();
    await upload(page, `${html}.tar.gz`, tarGz(members(hostile)));
    expect(await card(page)).toMatchObject({ title: html, Version: html, 'Depends on': html });
    expect(await texts(page, '.file h3')).toContain(html);
    expect((await texts(page, '.source')).join()).toContain('<script>alert(1)</script>');
    expect(await page.getByRole('status').textContent()).toContain(html);
    expect(await page.locator('main :is(img, b, script, svg)').count()).toBe(0);

    await upload(page, 'notes.tar.gz', tarGz([{ name: `../${html}` }]));
    expect(await page.getByRole('alert').textContent()).toContain(html);
    expect(await page.locator('main :is(img, b)').count()).toBe(0);
  });

  test('works by keyboard', async () => {
    const page = await open();
    const reach = async (label) => {
      const focused = () => page.evaluate('document.activeElement.textContent');
      for (let tabs = 0; tabs < 12 && (await focused()) !== label; tabs++) await page.keyboard.press('Tab');
      expect(await focused()).toBe(label);
      await page.keyboard.press('Enter');
    };
    await Promise.all([page.waitForEvent('filechooser'), reach('Choose a file')]);
    await reach('with faults');
    expect((await card(page)).verdict).toMatch(/^Fails/);
    await reach('About this rule');
    expect(await page.locator('.finding details[open]').count()).toBe(1);
  });

  test('fits a phone, whatever the length of a name', async () => {
    const [page, path] = [await open({ viewport: { width: 320, height: 640 } }), join(scratch(), 'config.json')];
    writeFileSync(path, exampleConfig({ general: { name: 'W'.repeat(300), architecture: 'W'.repeat(300) } }));
    await choose(page, path);
    await card(page);
    const overflowing = (all) => all.filter((one) => one.getBoundingClientRect().right > 320).map((one) => one.tagName);
    expect(await page.locator('body *').evaluateAll(overflowing)).toEqual([]);
  });
});
