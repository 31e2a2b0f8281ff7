// Shows what the page is doing: progress, the outcome or a refusal.
import { byteSize, printable } from '../../support/wording';
import type { Watch } from './client';
import { byId } from './dom';

const status = byId('status', HTMLElement);
const busy = byId('busy', HTMLElement);
const progress = byId('progress', HTMLProgressElement);
const refusal = byId('refusal', HTMLElement);

interface Task {
  readonly controller: AbortController;
  readonly state: 'busy' | 'done' | 'refused';
  readonly text: string;
  /** How much of its upload is sent, from 0 to 1, while it uploads. */
  readonly sent?: number;
}

/** By their slots. A task that has ended stays, with its outcome, until the next one begins. */
const tasks = new Map<unknown, Task>();

function draw(): void {
  const having = (...states: Task['state'][]): Task[] =>
    [...tasks.values()].filter(({ state }) => states.includes(state));
  const words = (some: readonly Task[]): string => printable([...new Set(some.map(({ text }) => text))].join(' '));
  const [running, refused] = [having('busy'), having('refused')];
  status.textContent = words(having('busy', 'done'));
  busy.hidden = running.length === 0;
  const uploads = running.flatMap(({ sent }) => sent ?? []);
  if (uploads.length > 0) progress.value = Math.min(...uploads);
  else progress.removeAttribute('value');
  refusal.hidden = refused.length === 0;
  refusal.textContent = words(refused);
}

export function cancel(): void {
  for (const [slot, { controller, state }] of tasks) {
    controller.abort();
    if (state === 'busy') tasks.set(slot, { controller, state: 'done', text: 'Cancelled.' });
  }
  draw();
}

/** Runs `work` in place of what is under way in `slot`, and beside all else. It gives the words for its outcome. */
export async function perform(slot: unknown, doing: string, work: (watch: Watch) => Promise<string>): Promise<void> {
  tasks.get(slot)?.controller.abort();
  for (const [other, { state }] of tasks) if (state !== 'busy') tasks.delete(other);
  const controller = new AbortController();
  const { signal } = controller;
  const show = (state: Task['state'], text: string, sent?: number): void => {
    if (signal.aborted) return;
    tasks.set(slot, { controller, state, text, sent });
    draw();
  };
  const onProgress = (sent: number, total: number): void =>
    sent < total ? show('busy', `Uploading ${byteSize(total)}…`, sent / total) : show('busy', `${doing}…`);
  onProgress(0, 0);
  busy.scrollIntoView({ block: 'nearest' });
  try {
    show('done', await work({ signal, onProgress }));
  } catch (error) {
    show('refused', error instanceof Error ? error.message : String(error));
    if (!signal.aborted) refusal.scrollIntoView({ block: 'nearest' });
  }
}
