import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

export const BROWSER = 'chromium';

/** With these, the browser contacts nothing of its own accord. */
const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-first-run',
  '--disable-quic',
];

export function startBrowser() {
  const executablePath = execFileSync('sh', ['-c', 'command -v "$0"', BROWSER], { encoding: 'utf8' }).trim();
  return chromium.launch({ executablePath, args: QUIET });
}

/** The test fails if the page throws, opens a dialog, breaks its content security policy or loads from elsewhere. */
export async function openPage(browser, url, options = {}) {
  const page = await browser.newPage(options);
  const faults = [];
  page.on('pageerror', ({ message }) => faults.push(message));
  page.on('dialog', (dialog) => {
    faults.push(dialog.message());
    void dialog.dismiss();
  });
  page.on('console', (line) => /content security|trusted/i.test(line.text()) && faults.push(line.text()));
  page.on('request', (request) => {
    if (
      !request
        .url()
        .replace(/^blob:/, '')
        .startsWith(url) &&
      !request.url().startsWith('data:')
    )
      faults.push(request.url());
  });
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

export const texts = (page, selector) => page.locator(selector).allTextContents();
export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

export async function choose(page, files, button = 'Choose a file') {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(page, button)]);
  await chooser.setFiles(files);
}

export const upload = (page, name, buffer) => choose(page, { name, buffer, mimeType: 'application/octet-stream' });

/** As a file manager does it, which is the only way to give the page a folder's entries. */
export async function drop(page, path) {
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    const data = { items: [], files: [path], dragOperationsMask: 1 };
    await session.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
  }
}

export async function card(page) {
  await page.locator('.card').waitFor();
  const [terms, values] = [await texts(page, '.card dt'), await texts(page, '.card dd')];
  const [[title], [verdict]] = [await texts(page, '.card h2'), await texts(page, '.verdict')];
  return { title, verdict, ...Object.fromEntries(terms.map((term, index) => [term, values[index]])) };
}

export async function download(page) {
  const [saved] = await Promise.all([page.waitForEvent('download'), press(page, 'Download .apk')]);
  return { name: saved.suggestedFilename(), bytes: readFileSync(await saved.path()) };
}
