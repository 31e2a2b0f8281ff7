// A shell inside the sandbox that runs what we send it. All that we do to a package's files goes through one,
// so that a link can lead nowhere but into the sandbox.
import { randomUUID } from 'node:crypto';
import type { Readable, Writable } from 'node:stream';
import { NULL } from './kit';

/** The sandbox cannot go on. The message is a sentence for the report. */
export class SandboxEnded extends Error {}

export interface Reply {
  readonly status: number;
  readonly text: string;
}

const MOST_REPLY_BYTES = 2 ** 27;

export const quoted = (word: string): string => `'${word.replaceAll('\0', '').replaceAll("'", `'\\''`)}'`;
export const commandLine = (words: readonly string[]): string => words.map(quoted).join(' ');

export class Shell {
  private readonly mark = `\n${randomUUID()} `;
  private readonly waiting: ((reply: Reply) => void)[] = [];
  private received: string[] = [];
  private size = 0;
  private tail = '';

  /** `failure` rejects when the sandbox ends, and `end` ends it. */
  constructor(
    private readonly input: Writable,
    output: Readable,
    private readonly failure: Promise<never>,
    private readonly end: (reason: string) => void,
  ) {
    output.setEncoding('utf8').on('data', (chunk: string) => this.receive(chunk));
  }

  /** Requests are served in turn. The reply holds what the script printed, without its errors. */
  run(script: string): Promise<Reply> {
    const reply = new Promise<Reply>((resolve) => this.waiting.push(resolve));
    this.input.write(`{ ${script}\n} <${NULL} 2>${NULL}; echo "${this.mark}$?"\n`);
    return Promise.race([reply, this.failure]);
  }

  private receive(chunk: string): void {
    this.size += chunk.length;
    if (this.size > MOST_REPLY_BYTES) {
      this.end('The package made more files than a rehearsal can list.');
      return;
    }
    this.tail += chunk;
    for (let at = this.tail.indexOf(this.mark); at >= 0; at = this.tail.indexOf(this.mark)) {
      const lineEnd = this.tail.indexOf('\n', at + this.mark.length);
      if (lineEnd < 0) return;
      const status = Number(this.tail.slice(at + this.mark.length, lineEnd));
      this.waiting.shift()?.({ status, text: this.received.join('') + this.tail.slice(0, at) });
      [this.received, this.size, this.tail] = [[], 0, this.tail.slice(lineEnd + 1)];
    }
    this.received.push(this.tail.slice(0, -this.mark.length));
    this.tail = this.tail.slice(-this.mark.length);
  }
}
