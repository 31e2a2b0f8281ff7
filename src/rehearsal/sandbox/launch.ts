// Starts the sandbox's tools.
import { spawn, type ChildProcess } from 'node:child_process';
import { Socket } from 'node:net';
import { noSandbox } from './refusal';

export interface Launched {
  readonly child: ChildProcess;
  /** Resolves when it has ended, to its errors. */
  readonly ended: Promise<string>;
  /** One of its descriptors, each of which can be read and written. */
  channel(descriptor: number): Socket;
}

/** It gets none of our environment, and a session of its own, so that Ctrl-C reaches us alone. */
export function launch([program = '', ...args]: readonly string[], descriptors = 3): Launched {
  const stdio = new Array<'pipe'>(descriptors).fill('pipe');
  const child = spawn(program, args, { stdio, env: { PATH: '/usr/bin:/bin' }, cwd: '/', detached: true });
  let errors = '';
  child.stderr.on('data', (chunk: Buffer) => (errors = (errors + chunk.toString()).slice(0, 2000)));
  // A broken pipe means that it has ended, which `ended` tells.
  for (const stream of child.stdio) stream?.on('error', () => undefined);
  const ended = new Promise<string>((resolve) => {
    child.on('error', ({ message }) => resolve(message));
    child.on('close', () => resolve(errors.trim()));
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
