// Shows what the page is doing: progress, the outcome or a refusal.
import { byteSize, printable } from '../../support/wording';
import type { Watch } from './client';
import { byId } from './dom';

const status = byId('status', HTMLElement);
const busy = byId('busy', HTMLElement);
const progress = byId('progress', HTMLProgressElement);
const refusal = byId('refusal', HTMLElement);

let current: AbortController | undefined;

function show(text: string, { isBusy = false, refused = '' } = {}): void {
  status.textContent = printable(text);
  busy.hidden = !isBusy;
  refusal.hidden = refused === '';
  refusal.textContent = printable(refused);
}

export function cancel(): void {
  current?.abort();
  show('Cancelled.');
}

/** Runs `work` in place of whatever is under way. It gives the words for its outcome. */
export async function perform(doing: string, work: (watch: Watch) => Promise<string>): Promise<void> {
  current?.abort();
  current = new AbortController();
  const { signal } = current;
  const onProgress = (sent: number, total: number): void => {
    if (signal.aborted) return;
    if (sent < total) progress.value = sent / total;
    else progress.removeAttribute('value');
    show(sent < total ? `Uploading ${byteSize(total)}…` : `${doing}…`, { isBusy: true });
  };
  onProgress(0, 0);
  busy.scrollIntoView({ block: 'nearest' });
  try {
    const outcome = await work({ signal, onProgress });
    if (!signal.aborted) show(outcome);
  } catch (error) {
    if (signal.aborted) return;
    show('', { refused: error instanceof Error ? error.message : String(error) });
    refusal.scrollIntoView({ block: 'nearest' });
  }
}
