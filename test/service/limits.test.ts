import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { exampleConfig } from '../../src/lint/example';
import { LIMITS } from '../../src/support/limits';
import { cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';
import {
  eventually,
  members,
  outcome,
  refusal,
  serviceForTest,
  serviceWithSlowWorkers,
  startUpload,
  tarGz,
  zip,
} from './support';

const MiB = 2 ** 20;
const lint = (service, body, init) => outcome(service.post('/v1/lint', body, init));

/** A million values in a file that is just small enough to be parsed. */
const HEAVY_CONFIG = `{"general":[${'0,'.repeat(1_000_000)}0]}`;

async function expectUnharmed(service) {
  await eventually(service.leftovers).toEqual([]);
  await eventually(async () => (await lint(service, exampleConfig())).status).toBe(200);
}

function apkWith(files) {
  const out = scratch();
  cli(['pack', writePackage(scratch(), { files }), '--out-dir', out, '--fail-on', 'never']);
  return readFileSync(join(out, 'notes_1.2.0_any.apk'));
}

test('--max-upload holds, with or without a declared length', async () => {
  const service = await serviceForTest('--max-upload', '1');
  const padded = (size) => Buffer.from(exampleConfig().padEnd(size));
  for (const send of [(bytes) => bytes, (bytes) => Readable.from([bytes])]) {
    const answer = (size) => lint(service, send(padded(size)), { duplex: 'half' });
    expect((await answer(MiB)).status).toBe(200);
    expect(await answer(MiB + 1)).toEqual(refusal(413, 'size limit of 1 MiB'));
    expect(await answer(20 * MiB)).toEqual(refusal(413, 'size limit of 1 MiB'));
  }
  await expectUnharmed(service);
});

test('--max-unpacked stops a decompression bomb in each format', async () => {
  const service = await serviceForTest('--max-unpacked', '4');
  const files = { zeros: Buffer.alloc(32 * MiB) };
  const zipped = await zip(members({ files }));
  const content = apkWith({ zeros: Buffer.alloc(3 * MiB) });
  const twoApks = await zip(['a.apk', 'b.apk'].map((name) => ({ name, content })));
  for (const bomb of [zipped, tarGz(members({ files })), apkWith(files), twoApks]) {
    expect(await lint(service, bomb)).toEqual(refusal(413, 'limit of 4 MiB unpacked'));
  }
  for (const declared of [10, MiB]) {
    zipped.writeUInt32LE(declared, zipped.lastIndexOf('PK\x01\x02') + 24);
    expect(await lint(service, zipped), 'a zip that hides its size').toEqual(
      refusal(400, /size that it|too many bytes/),
    );
  }
  await expectUnharmed(service);
});

test('the limits on entries, on depth and on a parsed file hold', async () => {
  const service = await serviceForTest();
  const header = gunzipSync(tarGz([{ name: 'again/', type: 'Directory' }])).subarray(0, 512);
  const crowd = gzipSync(Buffer.alloc(512 * (LIMITS.entries + 1), header), { level: 1 });
  expect(await lint(service, crowd)).toEqual(refusal(413, '250,000 entries'));
  expect(await lint(service, await zip([{ name: `${'a/'.repeat(101)}b` }]))).toEqual(refusal(413, 'depth'));
  expect(await lint(service, '{'.padEnd(3 * MiB))).toEqual(refusal(413, 'file that is parsed'));
});

test("--max-memory holds for a worker's heap and for its buffers", async () => {
  const service = await serviceForTest('--max-memory', '32', '--workers', '1');
  const texts = Array.from({ length: 60 }, (_, index) => [`CONTROL/${index}.dat`, Buffer.alloc(MiB)]);
  const apk = apkWith({ ...Object.fromEntries(texts), zeros: Buffer.alloc(100 * MiB) });
  for (const body of [HEAVY_CONFIG, apk]) {
    expect(await lint(service, body)).toEqual(refusal(413, 'memory limit of 32 MiB'));
    await expectUnharmed(service);
  }
  const streamed = tarGz(members({ files: { zeros: Buffer.alloc(100 * MiB) } }));
  expect((await lint(service, streamed)).status, 'garbage does not count').toBe(200);
});

test('--timeout ends the work', async () => {
  const service = await serviceForTest('--timeout', '0.05');
  expect(await lint(service, HEAVY_CONFIG)).toEqual(refusal(413, 'time limit of 0.05 s'));
  expect(service.leftovers()).toEqual([]);
});

test("--timeout does not count a worker's start", async () => {
  const service = await serviceWithSlowWorkers(4000, '--timeout', '3');
  expect((await lint(service, exampleConfig())).status).toBe(200);
});

test('--upload-timeout ends a body that does not arrive', async () => {
  const service = await serviceForTest('--upload-timeout', '1');
  expect(await (await startUpload(service)).answer).toEqual(refusal(408, 'limit of 1 s'));
  await expectUnharmed(service);
});

test('--max-queue turns away what has no place, with Retry-After', async () => {
  const service = await serviceForTest('--workers', '1', '--max-queue', '1');
  const admitted = [await startUpload(service), await startUpload(service)];
  const response = await service.post('/v1/lint', exampleConfig());
  expect(response.headers.get('retry-after')).toMatch(/^\d+$/);
  expect(await outcome(response)).toEqual(refusal(503, 'busy'));
  for (const { upload } of admitted) upload.end('}');
  for (const { answer } of admitted) expect((await answer).status).toBe(200);
  await expectUnharmed(service);
});

describe('a client that hangs up leaves nothing, and frees its place', () => {
  test('while it uploads', async () => {
    const service = await serviceForTest('--workers', '1', '--max-queue', '0');
    (await startUpload(service)).upload.destroy();
    await expectUnharmed(service);
  });

  test('while it waits, or is worked on, which /healthz does not wait for', async () => {
    const service = await serviceForTest('--workers', '1', '--timeout', '600');
    const copies = Array.from({ length: 300 }, (_, index) => ({
      name: `${index}/CONTROL/config.json`,
      ...(index === 0 ? { content: HEAVY_CONFIG } : { type: 'Link', linkpath: '0/CONTROL/config.json' }),
    }));
    const client = new AbortController();
    const heavy = lint(service, tarGz(copies), { signal: client.signal }).catch(({ name }) => name);
    await eventually(service.leftovers).toContainEqual(expect.stringContaining('unpacked'));
    const { upload } = await startUpload(service);
    await new Promise((resolve) => upload.end('}', resolve));

    expect(await outcome(fetch(`${service.url}/healthz`))).toEqual({ status: 'ok' });
    upload.destroy();
    await eventually(service.leftovers).toHaveLength(3);
    client.abort();
    expect(await heavy).toBe('AbortError');
    await expectUnharmed(service);
  });
});
