// Commands that only run another: nohup, sudo, start-stop-daemon and the like.
import type { Arg, Command } from '../effects';
import { UNKNOWN } from '../values/value';
import { Options } from './options';

export interface Invocation {
  /** The program and its arguments. */
  readonly words: readonly Arg[];
  readonly wrappers: readonly string[];
  readonly assignments: readonly Arg[];
  readonly user?: string;
  readonly detaches?: boolean;
  /** The folder that the wrapper changes to. */
  readonly cwd?: string;
  /** A file that the wrapper writes. */
  readonly pidFile?: Arg;
}

export type Unwrapper = (args: readonly Arg[], feeders: readonly Command[]) => Partial<Invocation> | undefined;

const after = (args: readonly Arg[], valued = ''): Options => new Options(args, valued, true);

export const plainly =
  (valued = ''): Unwrapper =>
  (args) => ({ words: after(args, valued).operands });

export const DAEMON = `-x -a -n -p -u -c -s -N -d -g -R --exec --startas --name --pidfile --user --chuid --signal --chdir --group --retry`;

export const startStopDaemon: Unwrapper = (args) => {
  const options = new Options(args, DAEMON);
  const program = options.get('-a', '--startas') ?? options.get('-x', '--exec');
  if (!program || !options.has('-S', '--start') || options.has('-t', '--test')) return undefined;
  const user = options.get('-c', '--chuid')?.value.split(':')[0];
  const cwd = options.get('-d', '--chdir')?.value;
  const pidFile = options.has('-m', '--make-pidfile') ? options.get('-p', '--pidfile') : undefined;
  return { words: [program, ...options.operands], user, cwd, pidFile, detaches: options.has('-b', '--background') };
};

/** `find ROOT | xargs chmod MODE` is `find ROOT -exec chmod MODE {} +`. */
export const xargs: Unwrapper = (args, feeders) => {
  const options = after(args, '-n -I -P -s -d');
  const slot = options.get('-I')?.value;
  const words = options.operands.filter(({ value }) => value !== (slot ?? '{}'));
  const [program] = words;
  const feeder = feeders.at(-1);
  if (!program) return undefined;
  const word = (value: string): Arg => ({ value, at: program.at });
  if (feeder?.name === 'find' && /^ch(mod|own|grp)$/.test(program.value))
    return { words: [feeder.program, ...feeder.args, word('-exec'), ...words, word('{}')] };
  if (!slot) return { words: [...words, word(UNKNOWN)] };
  return { words: options.operands.map((arg) => ({ ...arg, value: arg.value.replaceAll(slot, UNKNOWN) })) };
};

export const timeout: Unwrapper = (args) => {
  const options = after(args, '-s -k -t');
  return { words: options.operands.slice(options.has('-t') ? 0 : 1) };
};

export const setsid: Unwrapper = (args) => ({ words: after(args).operands, detaches: true });

export const command: Unwrapper = (args) => (after(args).has('-v', '-V') ? undefined : { words: after(args).operands });

function withAssignments({ operands }: Options): Partial<Invocation> | undefined {
  const program = operands.findIndex(({ value }) => !value.includes('='));
  return program < 0 ? undefined : { words: operands.slice(program), assignments: operands.slice(0, program) };
}

export const env: Unwrapper = (args) => withAssignments(after(args, '-u'));

export const sudo: Unwrapper = (args) => {
  const options = after(args, '-u -g --user --group');
  const cwd = options.has('-i', '--login') ? UNKNOWN : undefined;
  return { ...withAssignments(options), user: options.get('-u', '--user')?.value, cwd, detaches: options.has('-b') };
};

export const su: Unwrapper = (args) => {
  const options = new Options(args, '-c -s --command --shell');
  const code = options.get('-c', '--command');
  const user = options.operands.find(({ value }) => value !== '-')?.value;
  const cwd = args.some(({ value }) => /^(-l?|--login)$/.test(value)) ? UNKNOWN : undefined;
  return code && { words: [{ ...code, value: 'sh' }, { ...code, value: '-c' }, code], user, cwd };
};
