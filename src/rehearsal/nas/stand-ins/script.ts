// The parts that the stand-ins' scripts are made of.
import type { OptionSet } from '../../../adm/busybox-options';
import { APPLETS } from '../../sandbox/kit';
import { edgeNote } from '../edge-note';

/** Its shell is our own, which a package cannot replace. */
export const script = (body: string): string => `#!${APPLETS}/ash\n${body}\n`;

/** For a script that starts nothing of the package's, and so may change the PATH. */
export const selfContained = (body: string): string => script(`PATH=${APPLETS}\n${body}`);

/** Ends a stand-in that is asked for more than it does. */
export const giveUp = (reason: string, status = 1): string => `{ ${edgeNote(reason)}; exit ${status}; }`;

/** In place of a command that a NAS has and the sandbox cannot give. */
export const absent = (reason: string): string => script(giveUp(reason, 127));

/** As getopt takes them. An unwanted value after a long option is left for the command to refuse. */
export function getopt(name: string, { short, long = '' }: OptionSet): string {
  const names = long.split(' ').map((one) => (one.endsWith('=') ? `${one.slice(0, -1)}:` : one));
  return `${APPLETS}/getopt -n ${name} -o '${short}' ${long && `-l ${names.join()}`}`;
}

/**
 * Reads the options in every spelling, and leaves the operands as the arguments. `cases` are the branches of a case
 * statement on $1, and those that take $2 must shift.
 */
export function readOptions(name: string, options: OptionSet, cases: string, onUnknown = 'exit 1'): string {
  return `_words=$(${getopt(name, options)} -- "$@") || ${onUnknown}
eval "set -- $_words"
while [ "$1" != -- ]; do
  case $1 in
${cases}
  esac
  shift
done
shift`;
}
