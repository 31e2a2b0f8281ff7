import type { IncomingMessage } from 'node:http';
import { byteSize } from '../../support/wording';
import { type Json, parseJson } from './json';
import { DOCKER_LIMITS, Edge } from './refusals';

/** Reads JSON within the limits. Any other body, such as a build's files, is let go by. */
export function bodyReader(): (request: IncomingMessage) => Promise<Json> {
  let total = 0;
  return async (request) => {
    const isJson = request.headers['content-type']?.startsWith('application/json') === true;
    const chunks: Buffer[] = [];
    let size = 0;
    const fits = (): boolean => size <= DOCKER_LIMITS.bodyBytes && total <= DOCKER_LIMITS.totalBytes;
    request.on('data', (chunk: Buffer) => {
      if (!isJson) return;
      size += chunk.length;
      if (fits()) total += chunk.length;
      if (fits()) chunks.push(chunk);
    });
    await new Promise((resolve) => request.on('end', resolve));
    if (size === 0 || fits()) return parseJson(Buffer.concat(chunks).toString());
    const { bodyBytes, totalBytes } = DOCKER_LIMITS;
    throw new Edge(`The rehearsal's Docker takes ${byteSize(bodyBytes)} a request, and ${byteSize(totalBytes)} in all`);
  };
}
