// Wires the page's controls to the service.
import { byteSize, count } from '../../support/wording';
import { cancel, perform } from './activity';
import { card } from './card';
import { dryRun, example, lint, pack, rulesById } from './client';
import { contentsView } from './contents';
import { byId, element } from './dom';
import { findingsView } from './findings';
import { anchorOf, overview, worstFirst } from './overview';
import { chosen, dropped, pasted, sourceOf, type Source } from './sources';
import { offerStamps, onStampChange, stamps } from './stamps';
import { judged } from './verdict';

/** Long enough for any browser to have begun saving. */
const DOWNLOAD_URL_LIFE_MS = 60_000;

const results = byId('results', HTMLElement);

/** It takes the values as they stand, since one that was just typed is not checked yet. */
function download(slot: object, source: Source, path: string): void {
  void perform(slot, 'Packing', async (watch) => {
    const apk = await pack({ ...source, stamps: stamps() }, path, watch);
    const link = element('a', '');
    link.href = URL.createObjectURL(apk);
    link.download = apk.name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_URL_LIFE_MS);
    return `Packed ${apk.name} (${byteSize(apk.size)}).`;
  });
}

/** The list is fetched when it is first opened, since it can be far longer than the findings. */
function whatShips(source: Source, path: string): HTMLElement {
  const summary = element('summary', '', 'What ships');
  const view = element('details', 'ships', summary);
  view.addEventListener('toggle', () => {
    if (!view.open || view.childElementCount > 1) return;
    void perform(view, 'Listing', async (watch) => {
      const contents = (await dryRun(source, path, watch)).packages.flatMap((one) => one.contents ?? []);
      view.replaceChildren(summary, ...contents.map(contentsView));
      return `Listed what ${contents[0]?.fileName ?? source.label} would hold.`;
    });
  });
  return view;
}

let lastSource: Source | undefined;

function check(gather: () => Source | Promise<Source>, { takesFocus = true } = {}): void {
  results.replaceChildren();
  lastSource = undefined;
  void perform(results, 'Checking', async (watch) => {
    const source = { ...(await gather()), stamps: stamps() };
    lastSource = source;
    const [{ packages }, rules] = await Promise.all([lint(source, watch), rulesById()]);
    watch.signal.throwIfAborted();
    offerStamps(packages);
    const shown = worstFirst(packages.map((reported) => judged(reported, source)));
    if (shown.length > 1) results.append(overview(shown));
    for (const [position, reported] of shown.entries()) {
      const { details, path, findings } = reported;
      const summary = details && card(reported, details, source, () => download(reported, source, path));
      if (details?.origin === 'source' && details.files > 0) summary?.append(whatShips(source, path));
      const article = element('article', 'package', summary, ...findingsView(findings, rules));
      article.id = anchorOf(position);
      results.append(article);
    }
    if (takesFocus) results.focus({ preventScroll: true });
    results.querySelector('.overview .verdict, .card')?.scrollIntoView({ block: 'nearest' });
    const total = shown.reduce((sum, { findings }) => sum + findings.length, 0);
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

onStampChange(results, () => {
  const source = lastSource;
  if (source) check(() => source, { takesFocus: false });
});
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
    if (type === 'drop') check(async () => sourceOf(await dropped(transfer), 'dropped'));
  });
}
