// A shell for the user, inside the sandbox. Its terminal is one of the sandbox's own, and we copy bytes to and from it,
// so no process in there holds the user's terminal, or can type into it.
import { constants, openSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { ReadStream, WriteStream } from 'node:tty';
import { UserError } from '../../support/errors';
import type { Boot } from './boot';
import { DISK } from './disk';
import { installCommand, systemProgram } from './host';
import { KIT, NULL } from './kit';
import { launch } from './launch';
import type { Sandbox } from './sandbox';
import { commandLine } from './shell';

export interface Console {
  readonly input: Readable;
  readonly output: Writable;
}

const [INPUT, OUTPUT] = [`${KIT}/keyboard`, `${KIT}/screen`];
const DESCRIPTOR = 8;
const FLUSH_MILLISECONDS = 20;
const MOST_FLUSHES = 50;

/** The program that makes the terminal. Undefined where the user has none either. */
export function terminalProgram({ input }: Console): string | undefined {
  if (!(input instanceof ReadStream)) return undefined;
  const script = systemProgram('script');
  if (script) return script;
  throw new UserError(`A shell in a terminal needs the program script. Run: ${installCommand(['bsdutils'])}`);
}

/** Open for both reading and writing, a pipe never makes us wait. */
const openPipe = (sandbox: Sandbox, path: string, isInput: boolean): Socket =>
  new Socket({
    fd: openSync(sandbox.kitPath(path), constants.O_RDWR | constants.O_NONBLOCK),
    readable: !isInput,
    writable: isInput,
  }).on('error', () => undefined);

const sizeOf = (output: Writable): string =>
  output instanceof WriteStream && output.rows > 0 ? `rows ${output.rows} cols ${output.columns}` : 'rows 24 cols 80';

/** Only the main shell hands on Ctrl-C. A hook that hangs holds it up, and is ended; what the hook started stays. */
async function freeMainShell(boot: Boot): Promise<void> {
  const running = boot.processes();
  await boot.kill(running.filter(({ parent }) => parent !== 1 && !running.some(({ pid }) => pid === parent)));
}

/** Lasts until the shell ends. It gets no variables but these, and starts in the first of the folders that is there. */
export async function openShell(
  sandbox: Sandbox,
  user: Console,
  variables: Readonly<Record<string, string>>,
  folders: readonly string[],
): Promise<void> {
  const { input, output } = user;
  const { boot, disk } = sandbox;
  const fifos = [INPUT, OUTPUT].map((path) => `${DISK}/kit${path.slice(KIT.length)}`);
  await launch([...disk.entry, `${DISK}/kit/busybox`, 'mkfifo', '-m', '600', ...fifos]).ended;
  const [keyboard, screen] = [openPipe(sandbox, INPUT, true), openPipe(sandbox, OUTPUT, false)];
  const script = terminalProgram(user);
  const interactive = `stty ${sizeOf(output)}; exec /bin/sh -i`;
  const shell = script ? ['TERM=xterm', sandbox.lend(script), '-q', '-c', interactive, NULL] : ['/bin/sh'];
  const resize = (): void =>
    void boot.side.run(`for tty in /dev/pts/[0-9]*; do stty -F $tty ${sizeOf(output)}; done`).catch(() => undefined);
  const passEnd = (): void => void keyboard.write('', () => keyboard.destroy());
  try {
    await freeMainShell(boot);
    await boot.main.run(`exec ${DESCRIPTOR}<${INPUT}`);
    if (input instanceof ReadStream) input.setRawMode(true);
    screen.pipe(output.on('resize', resize), { end: false });
    if (input.readableEnded) passEnd();
    else input.on('end', passEnd).pipe(keyboard, { end: false });
    const environment = Object.entries(variables).map(([name, value]) => `${name}=${value}`);
    const enter = folders.map((folder) => commandLine(['cd', folder])).join(' || ');
    const command = `env -i PWD="$PWD" ${commandLine([...environment, ...shell])}`;
    const streams = `<&${DESCRIPTOR} ${DESCRIPTOR}<&- >${OUTPUT} 2>&1`;
    await boot.main.run(`(umask 022; ${enter}; exec ${command} ${streams})`);
  } finally {
    // A daemon that the user started may print for ever.
    for (let [seen, turns] = [-1, 0]; seen < screen.bytesRead && turns < MOST_FLUSHES; turns++) {
      seen = screen.bytesRead;
      await delay(FLUSH_MILLISECONDS);
    }
    if (input instanceof ReadStream) input.setRawMode(false);
    input.off('end', passEnd).unpipe(keyboard).pause();
    screen.unpipe(output.off('resize', resize));
    for (const pipe of [keyboard, screen]) pipe.destroy();
  }
}
