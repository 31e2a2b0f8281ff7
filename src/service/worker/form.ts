// Reads a multipart form. It runs in a worker, since a form can be as hostile as an archive.
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import Busboy from '@fastify/busboy';
import { limitEnforcer, type Limits } from '../../support/limits';
import { isFromParser, Refusal } from '../refusal';
import type { Content, Spool } from './spool';

export interface FormFile extends Content {
  /** With its path; empty where the form gives none. */
  readonly name: string;
}

/** Browsers escape these three characters of a name, and no other. */
const unescaped = (name: string): string => name.replace(/%(22|0D|0A)/g, decodeURIComponent);

export async function readForm(body: string, type: string, spool: Spool, limits: Limits): Promise<FormFile[]> {
  const files: FormFile[] = [];
  // The upload's own limit bounds the bytes.
  const enforceLimits = limitEnforcer(limits);
  let spooled = Promise.resolve();
  try {
    const form = Busboy({ headers: { 'content-type': type }, preservePath: true, limits: { fields: 0 } });
    form.on('file', (_field, stream, name: string | undefined) => {
      // Whoever reads the stream in its turn meets the error.
      stream.on('error', () => undefined);
      spooled = spooled.then(async () => {
        enforceLimits('', 0);
        files.push({ name: unescaped(name ?? ''), ...(await spool.add(stream)) });
      });
      spooled.catch((error: unknown) => form.destroy(error instanceof Error ? error : undefined));
    });
    await pipeline(createReadStream(body), form);
    await spooled;
  } catch (error) {
    if (!isFromParser(error)) throw error;
    throw new Refusal(
      400,
      'The multipart form is malformed or cut short. Send it again, or send the file as the body.',
    );
  }
  // A browser sends a file input that was left empty, too.
  return files.filter(({ name, size }) => name !== '' || size > 0);
}
