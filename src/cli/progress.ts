import { basename } from 'node:path';
import type { Progress } from '../apk/write/write-apk';
import { byteSize, clip, printable } from '../support/wording';

interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

export interface ProgressLine {
  readonly show: (progress: Progress) => void;
  readonly clear: () => void;
}

const QUIET_START_MS = 400;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\u001b[K';

/** One line that is redrawn in place. A short pack, and one whose output is not a terminal, show none. */
export function progressLine(terminal: Terminal): ProgressLine {
  let due = terminal.isTTY && process.env.TERM !== 'dumb' ? Date.now() + QUIET_START_MS : Infinity;
  let isShown = false;
  return {
    show({ path, done, total }): void {
      if (Date.now() < due) return;
      due = Date.now() + REDRAW_MS;
      isShown = true;
      const line = `Packing ${Math.floor((100 * done) / total)}% of ${byteSize(total)}: ${printable(basename(path))}`;
      terminal.write(CLEAR_LINE + clip(line, (terminal.columns || 80) - 1));
    },
    clear(): void {
      if (isShown) terminal.write(CLEAR_LINE);
    },
  };
}
