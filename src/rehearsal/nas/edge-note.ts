// How a stand-in tells the rehearsal that it was asked for more than it does.
import { pipePath } from '../sandbox/kit';

/** A line of shell. `reason` is a sentence, and is expanded by the shell. */
export const edgeNote = (reason: string): string => `echo "doubt ${reason}" >${pipePath('notes')}`;
