export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Of the parts of a text that begin at these rising offsets, the one that holds `offset`. */
export function indexAt(starts: readonly number[], offset: number): number {
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Converts between offsets in a text with LF line ends, and lines and columns that count from 1. */
export class Lines {
  private readonly starts = [0];

  constructor(private readonly text: string) {
    for (let at = text.indexOf('\n'); at >= 0 && at + 1 < text.length; at = text.indexOf('\n', at + 1)) {
      this.starts.push(at + 1);
    }
  }

  /** An offset past the end gives the end of the last line. */
  position(offset: number): Position {
    const low = indexAt(this.starts, offset);
    const column = Math.min(offset - (this.starts[low] ?? 0), this.line(low + 1).length);
    return { line: low + 1, column: Math.max(0, column) + 1 };
  }

  line(line: number): string {
    const end = this.starts[line] ?? this.text.length + (this.text.endsWith('\n') ? 0 : 1);
    return this.text.slice(this.starts[line - 1] ?? this.text.length, end - 1);
  }
}
