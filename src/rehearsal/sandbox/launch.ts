// Starts the sandbox's tools, and says why where this machine will not have them.
import { spawn, type ChildProcess } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { UserError } from '../../support/errors';
import { clip, printable } from '../../support/wording';

export interface Launched {
  readonly child: ChildProcess;
  /** Resolves when it has ended, to the last line of its errors. */
  readonly ended: Promise<string>;
  /** One of its descriptors, each of which can be read and written. */
  channel(descriptor: number): Socket;
}

/** It gets none of our environment, and a session of its own, so that Ctrl-C reaches us alone. */
export function launch([program = '', ...args]: readonly string[], descriptors = 3): Launched {
  const stdio = new Array<'pipe'>(descriptors).fill('pipe');
  const child = spawn(program, args, { stdio, env: { PATH: '/usr/bin:/bin' }, cwd: '/', detached: true });
  let errors = '';
  child.stderr.on('data', (chunk: Buffer) => (errors = (errors + chunk.toString()).slice(-1000)));
  // A broken pipe means that it has ended, which `ended` tells.
  for (const stream of child.stdio) stream?.on('error', () => undefined);
  const ended = new Promise<string>((resolve) => {
    child.on('error', ({ message }) => resolve(message));
    child.on('close', () => resolve(errors.trim().split('\n').at(-1) ?? ''));
  });
  const channel = (descriptor: number): Socket => {
    const stream = child.stdio.at(descriptor);
    if (stream instanceof Socket) return stream;
    throw noSandbox(`${program} did not start`);
  };
  return { child, ended, channel };
}

/** The first line that a tool prints when it is ready. Rejects if it ends before that. */
export function firstLine(launched: Launched, descriptor: number, pattern = /^.*\n/): Promise<string> {
  return new Promise((resolve, reject) => {
    let text = '';
    launched.channel(descriptor).on('data', (chunk: Buffer) => {
      text = (text + chunk.toString()).slice(0, 1000);
      const [line] = pattern.exec(text) ?? [];
      if (line) resolve(line);
    });
    void launched.ended.then((errors) => reject(noSandbox(errors)));
  });
}

const SWITCHES = [
  { name: 'kernel.apparmor_restrict_unprivileged_userns', off: '1', on: '0' },
  { name: 'kernel.unprivileged_userns_clone', off: '0', on: '1' },
  { name: 'user.max_user_namespaces', off: '0', on: '10000' },
];

function setting(name: string): string | undefined {
  try {
    return readFileSync(`/proc/sys/${name.replace('.', '/')}`, 'utf8').trim();
  } catch {
    return undefined;
  }
}

function remedyFor(errors: string): string {
  if (/sub[ug]id/.test(errors)) {
    return 'Give your user a range of ids: sudo usermod --add-subuids 200000-265535 --add-subgids 200000-265535 "$USER"';
  }
  const blocker = SWITCHES.find(({ name, off }) => setting(name) === off);
  return blocker
    ? `Allow user namespaces: sudo sysctl -w ${blocker.name}=${blocker.on}`
    : 'It needs user namespaces and util-linux 2.38, which a container mostly lacks: rehearse outside one.';
}

export function noSandbox(errors: string): UserError {
  return new UserError(
    `Cannot make the sandbox, so nothing was run (${printable(clip(errors, 200))}). ${remedyFor(errors)}`,
  );
}
