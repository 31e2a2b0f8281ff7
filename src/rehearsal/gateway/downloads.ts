// Answers a request from a file that the author supplies.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { readBytes, type FileEntry } from '../../package/entry';
import { unlessItFails } from '../../support/errors';
import { fitsAround } from '../../support/text';

export interface Download {
  /** An http or https address, in which * stands for any text. */
  readonly address: string;
  readonly file: FileEntry;
}

const BLOCK_BYTES = 2 ** 18;

/** pip reads an index only if it is said to be one. */
const TYPES: Readonly<Record<string, string>> = { '.html': 'text/html', '.json': 'application/json' };

/** Without its scheme, its usual port and its fragment, and with the host in lower case. */
function bare(address: string): string {
  const [, host = '', rest = ''] = /^\w+:\/\/([^/?#]*)([^#]*)/.exec(address) ?? [];
  return host.toLowerCase().replace(/:(80|443)$/, '') + (rest || (host.endsWith('*') ? '' : '/'));
}

const fits = (pattern: string, text: string): boolean => fitsAround(pattern.split('*'), text);

const decoded = (text: string): string => unlessItFails(() => decodeURIComponent(text)) ?? text;

/** Of several that fit, the one that spells out most wins, and then the later. */
export function downloadFor(url: string, downloads: readonly Download[]): Download | undefined {
  const spelled = ({ address }: Download): number => bare(address).replaceAll('*', '').length;
  const asked = decoded(bare(url));
  const fitting = downloads.filter(({ address }) => fits(decoded(bare(address)), asked));
  return fitting.sort((a, b) => spelled(a) - spelled(b)).at(-1);
}

/** Whether some address on this host may be among the downloads. */
export function mayHold(name: string, downloads: readonly Download[]): boolean {
  return downloads.some(({ address }) => fits(bare(address).replace(/[/:].*/s, ''), name));
}

/** The ports that the addresses name. */
export const portsOf = (addresses: readonly string[]): number[] =>
  addresses
    .map((address) => Number(/^https?:\/\/[^/?#]*:(\d{1,5})(?![^/?#])/i.exec(address)?.[1]))
    .filter((port) => port > 0 && port < 2 ** 16);

function* blocksOf(file: FileEntry, start: number, end: number): Generator<Buffer> {
  for (let at = start; at < end; at += BLOCK_BYTES) yield readBytes(file, at, Math.min(BLOCK_BYTES, end - at));
}

/**
 * A range is obeyed, since "curl -C -" fails on a server that ignores it. A client that has the whole file gets it
 * again, since BusyBox's "wget -c" fails on a 416, and which wget a NAS has is not known.
 */
export async function sendFile(file: FileEntry, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { range = '' } = request.headers;
  const [, first, last] = (range !== `bytes=${file.size}-` && /^bytes=(\d+)-(\d*)$/.exec(range)) || [];
  const [start, end] = [Number(first ?? 0), Math.min(file.size, last ? Number(last) + 1 : Infinity)];
  if (first && start >= end) return void response.writeHead(416, { 'Content-Range': `bytes */${file.size}` }).end();
  response.writeHead(first ? 206 : 200, {
    'Content-Type': TYPES[extname(file.path)] ?? 'application/octet-stream',
    'Content-Length': end - start,
    'Accept-Ranges': 'bytes',
    ...(first && { 'Content-Range': `bytes ${start}-${end - 1}/${file.size}` }),
  });
  await pipeline(Readable.from(request.method === 'HEAD' ? [] : blocksOf(file, start, end)), response);
}
