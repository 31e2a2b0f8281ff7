import { withoutCommands } from '../report/log-commands';
import { printable } from '../support/wording';

export const EXIT = { passed: 0, findings: 1, couldNotRun: 2 } as const;

/** Writes one line of progress or of an error. Results go to standard output instead. */
export function say(line: string): void {
  process.stderr.write(`${withoutCommands(printable(line))}\n`);
}

export function wantsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined ? process.stdout.isTTY && TERM !== 'dumb' : FORCE_COLOR !== '0';
}
