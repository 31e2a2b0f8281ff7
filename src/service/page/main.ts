// Wires the page's controls to the service.
import { byteSize, count } from '../../support/wording';
import { cancel, perform } from './activity';
import { card } from './card';
import { example, lint, pack, rulesById } from './client';
import { byId, element } from './dom';
import { findingsView } from './findings';
import { anchorOf, overview, worstFirst } from './overview';
import { chosen, dropped, pasted, sourceOf, type Source } from './sources';

/** Long enough for any browser to have begun saving. */
const DOWNLOAD_URL_LIFE_MS = 60_000;

const results = byId('results', HTMLElement);

function download(source: Source, path: string): void {
  void perform('Packing', async (watch) => {
    const apk = await pack(source, path, watch);
    const link = element('a', '');
    link.href = URL.createObjectURL(apk);
    link.download = apk.name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_URL_LIFE_MS);
    return `Packed ${apk.name} (${byteSize(apk.size)}).`;
  });
}

function check(gather: () => Source | Promise<Source>): void {
  results.replaceChildren();
  void perform('Checking', async (watch) => {
    const source = await gather();
    const [{ packages }, rules] = await Promise.all([lint(source, watch), rulesById()]);
    watch.signal.throwIfAborted();
    const shown = worstFirst(packages);
    if (shown.length > 1) results.append(overview(shown));
    for (const [position, reported] of shown.entries()) {
      const { details, path, findings } = reported;
      const summary = details && card(reported, details, source.isFolder ?? false, () => download(source, path));
      const article = element('article', 'package', summary, ...findingsView(findings, rules));
      article.id = anchorOf(position);
      results.append(article);
    }
    results.focus({ preventScroll: true });
    results.querySelector('.overview .verdict, .card')?.scrollIntoView({ block: 'nearest' });
    const total = packages.reduce((sum, { findings }) => sum + findings.length, 0);
    return `Checked ${source.label}: ${count(packages.length, 'package')}, ${count(total, 'finding')}.`;
  });
}

function onClick(id: string, act: () => void): void {
  byId(id, HTMLButtonElement).addEventListener('click', act);
}

for (const id of ['file', 'folder']) {
  const input = byId(id, HTMLInputElement);
  onClick(`choose-${id}`, () => input.click());
  input.addEventListener('change', () => {
    const files = chosen(input.files ?? []);
    // So that choosing the same file again, once it is mended, is a change.
    input.value = '';
    check(() => sourceOf(files));
  });
}

onClick('cancel', cancel);
onClick('check-config', () => check(() => pasted(byId('config', HTMLTextAreaElement).value)));
for (const link of document.querySelectorAll<HTMLElement>('[data-example]')) {
  link.addEventListener('click', () => check(() => example(link.dataset.example ?? '')));
}

for (const type of ['dragover', 'dragleave', 'drop'] as const) {
  document.addEventListener(type, (event) => {
    const transfer = event.dataTransfer;
    if (!transfer?.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.toggle('dragging', type === 'dragover');
    if (type === 'drop') check(async () => sourceOf(await dropped(transfer)));
  });
}
