// The sandbox's name server, by which every name leads to the gateway.
import type { Socket } from 'node:dgram';
import { decode, encode, RECURSION_AVAILABLE, RECURSION_DESIRED, type Packet } from 'dns-packet';

export const DNS_PORT = 53;

/** A question for anything but an IPv4 address gets an empty answer, so that no client waits. */
function answerTo({ id, questions = [] }: Packet, address: string): Packet {
  const answers = questions
    .slice(0, 1)
    .filter(({ type }) => type === 'A')
    .map(({ name }) => ({ type: 'A' as const, name, ttl: 0, data: address }));
  return { type: 'response', id, flags: RECURSION_DESIRED | RECURSION_AVAILABLE, questions, answers };
}

/** `onLookup` is called before the answer is sent. */
export function serveNames(socket: Socket, address: string, onLookup: (name: string) => void): void {
  socket.on('error', () => undefined);
  socket.on('message', (message, sender) => {
    let answer: Packet, bytes: Buffer;
    try {
      answer = answerTo(decode(message), address);
      bytes = encode(answer);
    } catch {
      return;
    }
    for (const { name } of answer.answers ?? []) onLookup(name.toLowerCase());
    if (sender.port > 0) socket.send(bytes, sender.port, sender.address);
  });
}
