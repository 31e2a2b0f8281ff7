import type { Place } from '../../../package/place';
import { indexAt } from '../../../support/lines';

/** Text that a script prints or writes, which knows where each of its parts was written. */
export interface Document {
  readonly text: string;
  locate(start: number, end: number): Place;
}

/** Text that stands in a file as it is, from `offset` on. */
export function verbatim(text: string, file: string, offset = 0): Document {
  return { text, locate: (start, end) => ({ file, start: offset + start, end: offset + end }) };
}

/** Text that was computed, so that all of it points at one place. */
export function computed(text: string, at: Place): Document {
  return { text, locate: () => at };
}

export function sliced(document: Document, from: number, to: number): Document {
  return { text: document.text.slice(from, to), locate: (start, end) => document.locate(from + start, from + end) };
}

export function joined(documents: readonly Document[]): Document | undefined {
  if (documents.length < 2) return documents[0];
  let length = 0;
  const starts = documents.map(({ text }) => (length += text.length) - text.length);
  const within = (offset: number, extent: 0 | 1): Place => {
    const part = indexAt(starts, offset);
    const local = offset - (starts[part] ?? 0);
    return documents[part]?.locate(local, local + extent) ?? { file: '.' };
  };
  return {
    text: documents.reduce((text, part) => text + part.text, ''),
    locate(start, end): Place {
      const [first, last] = [within(start, 0), within(Math.max(start, end - 1), 1)];
      return first.file === last.file ? { ...first, end: last.end } : first;
    },
  };
}
