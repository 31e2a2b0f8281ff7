// The page never hands out a broken .apk under a green verdict.
import { appendFileSync, readFileSync, rmSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { scratch, writePackage } from '../helpers/disk';
import { lacks } from '../helpers/tools';
import { BROWSER, card, choose, download, drop, openPage, press, startBrowser, texts, upload } from './browser';
import { commandsApk, eventually, members, startService, tarGz, zip } from './support';

const folderOf = (example = {}) => writePackage(join(scratch(), 'notes'), example);
const chooseFolder = (page, folder) => choose(page, folder, 'Choose a folder');
const isGreen = async (page) => (await page.locator('.verdict.good').count()) > 0;
const named = (name) => members({ config: { general: { name, package: name } } }, `${name}/`);

describe.skipIf(lacks(BROWSER))('the page', () => {
  let browser, service;
  beforeAll(async () => void ([browser, service] = await Promise.all([startBrowser(), startService()])));
  afterAll(() => Promise.all([browser?.close(), service?.stop()]));
  const open = () => openPage(browser, service.url);

  test('warns beside the download that the dialog may have left a linked folder out', async () => {
    const page = await open();
    await chooseFolder(page, folderOf({ files: { 'site/index.html': 'Hello', www: { link: 'site' } } }));
    await card(page);
    expect(await isGreen(page)).toBe(false);
    expect(await texts(page, '.card .losses.warning')).toEqual([expect.stringMatching(/^Files may be missing.*link/)]);
  });

  test('warns of that too where it finds no package', async () => {
    const [page, folder] = [await open(), folderOf()];
    // What arrives where the dialog meets a link to CONTROL first.
    rmSync(join(folder, 'CONTROL'), { recursive: true });
    symlinkSync('CONTROL', join(folder, 'control-link'));
    appendFileSync(join(folder, 'README'), 'Notes');
    await chooseFolder(page, folder);
    expect(await card(page)).not.toHaveProperty('Hooks, which run as root');
    expect(await texts(page, '.finding header code')).toEqual(['layout/no-package']);
    expect(await texts(page, '.losses.warning')).toEqual([expect.stringMatching(/^Files may be missing/)]);
  });

  test.each([
    ['a script', '#!/bin/sh\necho\n', chooseFolder],
    ['a script with no #! line', 'echo\n', drop],
  ])('warns against the download where a hook runs %s that lost its run bit', async (_, script, give) => {
    const files = { 'tools/setup': script, 'CONTROL/post-install.sh': '#!/bin/sh\n"$APKG_PKG_DIR/tools/setup"\n' };
    const page = await open();
    await give(page, folderOf({ files }));
    expect((await card(page)).verdict).toMatch(/^The download may not work.*run bits/);
    expect(await texts(page, '.losses li')).toEqual(['tools/setup']);
  });

  test.each([
    ['chosen', chooseFolder],
    ['dropped', drop],
  ])('warns against the download where CONTROL alone is %s', async (_, give) => {
    const page = await open();
    await give(page, join(folderOf(), 'CONTROL'));
    expect((await card(page)).verdict).toMatch(/^The download may not work. Only CONTROL was sent/);
    expect(await isGreen(page)).toBe(false);
  });

  test('gives a dropped folder that lost nothing a green verdict', async () => {
    const page = await open();
    await drop(page, folderOf());
    await card(page);
    expect(await isGreen(page)).toBe(true);
  });

  test.each([0, 500])('downloads a version that was just typed, on a first click of %i ms', async (delay) => {
    const page = await open();
    await upload(page, 'notes.tar.gz', tarGz(members()));
    await card(page);
    await page.getByText('Set the processor or the version').click();
    await page.getByLabel('Version').pressSequentially('2.0');
    const saved = page.waitForEvent('download');
    await page.getByRole('button', { name: 'Download .apk' }).click({ delay });
    expect((await saved).suggestedFilename()).toBe('notes_2.0_any.apk');
    await eventually(async () => (await card(page)).Version).toBe('2.0');
  });

  test('saves both of two downloads that overlap, and one that a new check overtakes', async () => {
    const [page, held, saved] = [await open(), [], []];
    await page.route('**/v1/pack*', (route) => void held.push(route));
    page.on('download', (file) => saved.push(file.suggestedFilename()));
    await upload(page, 'apps.tar.gz', tarGz([...named('one'), ...named('two')]));
    for (const nth of [0, 1]) await page.getByRole('button', { name: 'Download .apk' }).nth(nth).click();
    await eventually(() => held.length).toBe(2);
    await press(page, 'without');
    await card(page);
    for (const route of held) await route.continue();
    await eventually(() => saved.toSorted()).toEqual(['one_1.2.0_any.apk', 'two_1.2.0_any.apk']);
    expect(await page.getByRole('status').textContent()).toMatch(/Packed one_.*Packed two_/);
  });

  test('marks a version and a processor that were set for an earlier package, and can reset them', async () => {
    const page = await open();
    const toggle = () => page.getByText('Set the processor or the version').click();
    await toggle();
    await page.getByLabel('Processor').selectOption('arm64');
    await page.getByLabel('Version').fill('9.9');
    await toggle();
    await upload(page, 'notes.tar.gz', tarGz(members()));
    expect(await card(page)).toMatchObject({ Version: '9.9', Processor: 'arm64' });
    expect(await texts(page, '.stamped')).toEqual([expect.stringContaining('processor arm64 and version 9.9')]);
    await press(page, 'Reset');
    await eventually(() => card(page)).toMatchObject({ Version: '1.2.0', Processor: 'any' });
    expect(await texts(page, '.stamped')).toEqual([]);
  });

  test('states no fact about an .apk that is cut off, or a config.json that is broken', async () => {
    const page = await open();
    await upload(page, 'notes.apk', readFileSync(commandsApk(folderOf()).path).subarray(0, 700));
    expect(await card(page)).toEqual({ title: 'notes.apk', verdict: expect.stringMatching(/^Fails/) });
    expect(await texts(page, '.footprint')).toEqual([]);
    await upload(page, 'notes.tar.gz', tarGz(members({ files: { 'CONTROL/config.json': '{"register": {' } })));
    expect(Object.keys(await card(page))).toEqual(['title', 'verdict', 'Contents']);
  });

  test('checks the .apk in the zip of an artifact', async () => {
    const [page, content] = [await open(), readFileSync(commandsApk(folderOf()).path)];
    await upload(page, 'artifact.zip', await zip([{ name: 'notes_1.2.0_any.apk', content }]));
    expect(await card(page)).toMatchObject({ title: 'Notes', Version: '1.2.0', verdict: 'Passes. No findings.' });
  });

  test.each([
    [
      'edited',
      (path) => {
        appendFileSync(path, 'More.\n');
        // Chromium tells a change by the file's time, in whole seconds.
        utimesSync(path, new Date(), new Date(Date.now() + 5000));
      },
    ],
    ['removed', rmSync],
  ])('asks for a folder again where a file was %s after the drop', async (_, change) => {
    const [page, folder] = [await open(), folderOf()];
    await drop(page, folder);
    await card(page);
    change(join(folder, 'CONTROL/changelog.txt'));
    await press(page, 'Download .apk');
    expect(await page.getByRole('alert').textContent()).toMatch(/notes\/CONTROL\/changelog.txt.*Drop it again/);
    await drop(page, folder);
    expect((await download(page)).name).toBe('notes_1.2.0_any.apk');
  });

  test.each([
    ['a login page', (route) => route.fulfill({ contentType: 'text/html', body: '<h1>Log in</h1>' }), 'not an .apk'],
    ['nothing', (route) => route.abort(), 'could not be reached. Try again'],
  ])('saves nothing where a proxy answers with %s', async (_, answer, words) => {
    const [page, saved] = [await open(), []];
    page.on('download', (file) => saved.push(file));
    await drop(page, folderOf());
    await card(page);
    await page.route('**/v1/pack*', answer);
    await press(page, 'Download .apk');
    expect(await page.getByRole('alert').textContent()).toContain(words);
    expect(saved).toEqual([]);
  });
});
