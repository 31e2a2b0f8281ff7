// How a stand-in tells the rehearsal that it was asked for more than it does. hooks/trace.ts reads it.
import { OUTPUT_PIPE } from '../sandbox/kit';

export const [EVENT_MARK, FIELD_MARK] = ['\x1d', '\x1f'];

/** A line of shell. `reason` is a sentence, and is expanded by the shell. */
export const edgeNote = (reason: string): string =>
  `echo "${EVENT_MARK}${['stand-in', '', '${0##*/}', reason].join(FIELD_MARK)}" >${OUTPUT_PIPE}`;
