// Reads which host a TLS client asks for, and leaves its connection as it was.
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { TLSSocket } from 'node:tls';

const MOST_HELLO_BYTES = 2 ** 16;

/** Undefined where the client names none, or speaks no TLS. Node parses the hello, on a socket that leads nowhere. */
export function serverNameOf(client: Socket): Promise<string | undefined> {
  return new Promise((resolve) => {
    let hello = Buffer.alloc(0);
    let isRead = false;
    const finish = (name?: string): void => {
      if (isRead) return;
      isRead = true;
      client.off('data', hear).pause();
      if (!client.readableEnded) client.unshift(hello);
      setImmediate(() => parser.destroy());
      resolve(name?.toLowerCase());
    };
    const copy = new Duplex({ read: (): void => undefined, write: (): void => finish() });
    const parser = new TLSSocket(copy, { isServer: true, SNICallback: (name): void => finish(name) });
    const hear = (chunk: Buffer): void => {
      hello = Buffer.concat([hello, chunk]);
      if (hello.length > MOST_HELLO_BYTES) finish();
      else copy.push(chunk);
    };
    parser.on('error', () => finish());
    client
      .on('data', hear)
      .on('close', () => finish())
      .resume();
  });
}
