// One pipe carries a hook's trace, its output and the edges that it meets, so that their order is known.
import type { EdgeEvent, TraceEntry } from '../../package/rehearsal-record';
import { clip } from '../../support/wording';
import { EVENT_MARK, FIELD_MARK } from '../nas/edge-note';

const ENTRY_MARK = '\x1e';

/** `id` tells this call's entries from those of a background job that an earlier one left. */
export const tracePrompt = (id: string): string => ENTRY_MARK + [id, '$LINENO', '$?', '$PWD', ''].join(FIELD_MARK);

const MARKED = new RegExp(`(${ENTRY_MARK}(?:[^${FIELD_MARK}\\n]{0,4096}${FIELD_MARK}){4}|${EVENT_MARK}[^\\n]*\\n)`);
const KINDS: readonly EdgeEvent['kind'][] = ['network', 'refused', 'stand-in', 'docker', 'limit'];

/** Past these, the middle is dropped. */
const [MOST_CHARACTERS, MOST_ENTRIES] = [2 ** 22, 20_000];
const [MOST_WORDS, MOST_EVENTS, ENTRY_OUTPUT, WHOLE_OUTPUT] = [200, 200, 2000, 4000];

/** BusyBox's help is so long that it would push out the reason, which comes first. */
const withoutHelp = (output: string): string => output.replace(/(multi-call binary\.\s+Usage: .*\n)[^]*/, '$1');

export interface Trace {
  readonly trace: TraceEntry[];
  readonly events: EdgeEvent[];
  readonly output: string;
}

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** The offset of the first line break outside quotes, or else of any. */
function endOfEntry(text: string): number {
  for (const { 0: piece, index } of text.matchAll(/'[^']*'|"[^"]*"|\n/g)) if (piece === '\n') return index;
  return text.indexOf('\n');
}

function wordsIn(text: string): Pick<TraceEntry, 'assignments' | 'words'> {
  const quoted = text.match(/(?:'[^']*'|"[^"]*"|[^\s'"]+)+/g) ?? [];
  const all = quoted.slice(0, MOST_WORDS).map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2').slice(0, 4096));
  const count = [...quoted, ''].findIndex((word) => !/^\w+=/.test(word));
  return { assignments: count > 0 ? all.slice(0, count) : undefined, words: all.slice(count) };
}

function eventIn(row: string, position: number): EdgeEvent | undefined {
  const [name, among, what, reason = ''] = row.slice(1, -1).split(FIELD_MARK);
  const kind = KINDS.find((one) => one === name);
  const details = { what: what ? clip(what, 300) : undefined, among: among ? Number(among) : undefined };
  return kind && { kind, reason: clip(reason, 400), position, ...details };
}

export function parseTrace(text: string, id: number): Trace {
  const trace: Mutable<TraceEntry>[] = [];
  const events: EdgeEvent[] = [];
  const printed: string[] = [];
  let open: Mutable<TraceEntry>[] = [];
  const addText = (part: string): void => {
    let rest = part;
    for (let end = open[0] ? endOfEntry(rest) : -1; end >= 0; end = open[0] ? endOfEntry(rest) : -1) {
      const entry = open.shift();
      if (entry && !entry.isMixed) Object.assign(entry, wordsIn(rest.slice(0, end)));
      rest = rest.slice(end + 1);
    }
    if (open.length > 0) {
      // The shell writes an entry a word at a time.
      for (const entry of open) entry.isMixed = true;
      if (part.endsWith('\n')) open = [];
      return;
    }
    printed.push(rest);
    const last = trace.at(-1);
    if (last && rest !== '') last.output = withoutHelp((last.output ?? '') + rest).slice(-ENTRY_OUTPUT);
  };
  for (const [index, part] of text.split(MARKED).entries()) {
    if (index % 2 === 0) addText(part);
    else if (part.startsWith(EVENT_MARK)) {
      const event = events.length < MOST_EVENTS && eventIn(part, trace.length);
      if (event) events.push(event);
    } else {
      const [owner, line, lastStatus, cwd = ''] = part.slice(1).split(FIELD_MARK);
      const entry = { line: Number(line), lastStatus: Number(lastStatus), cwd, words: [] };
      open.push(open.length > 0 ? { ...entry, isMixed: true } : entry);
      if (Number(owner) === id) trace.push(...open.slice(-1));
    }
  }
  const dropped = trace.splice(MOST_ENTRIES / 2, trace.length - MOST_ENTRIES).length;
  const moved = (position: number): number => Math.min(position, Math.max(MOST_ENTRIES / 2, position - dropped));
  return {
    trace,
    events: events.map((event) => ({ ...event, position: moved(event.position) })),
    output: printed.join('').slice(-WHOLE_OUTPUT),
  };
}

/** Gathers what comes through the pipe while one hook runs. */
export class TraceBuffer {
  private text = '';
  /** How many entries have come. */
  entries = 0;

  add(text: string): void {
    this.entries += text.split(ENTRY_MARK).length - 1;
    this.text += text;
    if (this.text.length <= MOST_CHARACTERS) return;
    const kept = MOST_CHARACTERS / 4;
    const rows = this.text.slice(kept, -kept).split('\n');
    const having = (...marks: string[]): string =>
      rows.filter((row) => marks.some((mark) => row.includes(mark))).join('\n');
    const middle = having(ENTRY_MARK, EVENT_MARK);
    const shortened = middle.length <= kept ? middle : having(EVENT_MARK).slice(0, kept);
    this.text = [this.text.slice(0, kept), shortened, this.text.slice(-kept)].join('\n');
  }

  addEvent({ kind, among, what = '', reason }: Omit<EdgeEvent, 'position'>): void {
    const fields = [kind, String(among ?? ''), what, reason].map((field) => field.replace(/\p{Cc}/gu, ' '));
    this.add(`${EVENT_MARK}${fields.join(FIELD_MARK)}\n`);
  }

  parse(id: number): Trace {
    return parseTrace(this.text, id);
  }
}
