import { availableParallelism } from 'node:os';
import { InvalidArgumentError, type Command } from 'commander';
import { within } from './flags';

export interface ServeFlags {
  readonly host: string;
  readonly port: number;
  readonly workers: number;
  readonly maxQueue: number;
  readonly maxUpload: number;
  readonly maxUnpacked: number;
  readonly maxMemory: number;
  readonly timeout: number;
  readonly uploadTimeout: number;
}

/** Node reads an empty host as "every address". */
function hostName(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('Give an address, such as 127.0.0.1.');
  return text;
}

export function withServeFlags(command: Command): Command {
  const size = within(0.001, 16384, 'number');
  const seconds = within(0.001, 86400, 'number');
  // With two, one heavy upload does not hold up all the others.
  const workers = Math.min(Math.max(availableParallelism(), 2), 4);
  return command
    .option('--host <address>', 'the address to listen on', hostName, '127.0.0.1')
    .option('--port <number>', 'the port to listen on; 0 takes a free one', within(0, 65535, 'whole number'), 8080)
    .option('--workers <number>', 'uploads that are worked on at once', within(1, 256, 'whole number'), workers)
    .option('--max-queue <number>', 'further uploads that may be under way', within(0, 100_000, 'whole number'), 64)
    .option('--max-upload <MiB>', "the size of a request's body", size, 256)
    .option('--max-unpacked <MiB>', 'the size of an upload once unpacked', size, 1024)
    .option('--max-memory <MiB>', "each worker's heap, and its buffers", within(32, 65536, 'whole number'), 512)
    .option('--timeout <seconds>', 'the time to work on one upload', seconds, 60)
    .option('--upload-timeout <seconds>', 'the time for a body to arrive', seconds, 300);
}
