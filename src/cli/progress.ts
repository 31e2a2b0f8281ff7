import { basename } from 'node:path';
import type { Progress } from '../apk/write/write-apk';
import { byteSize, clip, printable } from '../support/wording';

interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

export interface ProgressLine {
  /** The text is asked for only when it is drawn. */
  readonly show: (text: () => string) => void;
  readonly clear: () => void;
}

/** In milliseconds: how long to wait before the first drawing, and between two. */
const REDRAW_DELAYS = { sparingly: [400, 100], each: [0, 0] } as const;
const CLEAR_LINE = '\r\u001b[K';

export function packingProgress({ path, done, total }: Progress): string {
  return `Packing ${Math.floor((100 * done) / total)}% of ${byteSize(total)}: ${basename(path)}`;
}

/** One line that is redrawn in place, and only on a terminal. */
export function progressLine(terminal: Terminal, pace: keyof typeof REDRAW_DELAYS = 'sparingly'): ProgressLine {
  const [quietStart, redraw] = REDRAW_DELAYS[pace];
  let due = terminal.isTTY && process.env.TERM !== 'dumb' ? Date.now() + quietStart : Infinity;
  let isShown = false;
  return {
    show(text): void {
      if (Date.now() < due) return;
      due = Date.now() + redraw;
      isShown = true;
      terminal.write(CLEAR_LINE + clip(printable(text()), (terminal.columns || 80) - 1));
    },
    clear(): void {
      if (isShown) terminal.write(CLEAR_LINE);
    },
  };
}
