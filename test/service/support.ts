import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { buffer, json } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { Header } from 'tar/header';
import { expect, onTestFinished } from 'vitest';
import { ZipFile } from 'yazl';
import { exampleEntries } from '../../src/lint/example';
import { readBytes } from '../../src/package/entry';
import { CLI, cli } from '../helpers/cli';
import { scratch } from '../helpers/disk';

/** Runs the bundled service on a free port of loopback, with a temporary folder of its own. */
export async function startService(flags = [], script = CLI, env = {}) {
  const temp = mkdtempSync(join(tmpdir(), 'asustor-apk-test-'));
  const child = spawn(process.execPath, [script, 'serve', '--port', '0', ...flags], {
    env: { ...process.env, TMPDIR: temp, TEMP: temp, ...env },
  });
  const exited = once(child, 'close');
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), exited]);
  const url = /http:\S+/.exec(line)?.[0];
  if (!url) throw new Error(`The service did not start: ${log}`);
  return {
    url,
    child,
    exited,
    log: () => log,
    leftovers: () => readdirSync(temp, { recursive: true }),
    post: (route, body, init = {}) => fetch(url + route, { method: 'POST', body, ...init }),
    async stop() {
      child.kill('SIGKILL');
      await exited;
      rmSync(temp, { recursive: true, force: true });
    },
  };
}

export async function serviceForTest(...flags) {
  const service = await startService(flags);
  onTestFinished(service.stop);
  return service;
}

/** Each of its workers takes `delay` milliseconds more to start. */
export async function serviceWithSlowWorkers(delay, ...flags) {
  const wait = `import{isMainThread}from'node:worker_threads';if(!isMainThread)await new Promise(r=>setTimeout(r,${delay}))`;
  const service = await startService(flags, CLI, {
    NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(wait)}`,
  });
  onTestFinished(service.stop);
  return service;
}

export const commandsFindings = (path) =>
  JSON.parse(cli(['lint', path, '--format', 'json']).stdout).packages[0].findings;

export function commandsApk(folder) {
  const { stdout } = cli(['pack', folder, '--out-dir', scratch(), '--format', 'json']);
  return JSON.parse(stdout).packages[0].apks[0];
}

export const outcome = async (response) => ({ status: (await response).status, ...(await (await response).json()) });
export const refusal = (status, words) => ({ status, message: expect.stringMatching(words) });
export const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 10 });

/** Sends the start of a config.json, and waits until the service has given it a place. */
export async function startUpload(service) {
  const before = service.leftovers().length;
  const upload = request(`${service.url}/v1/lint`, { method: 'POST', agent: false });
  upload.on('error', () => undefined).write('{');
  const answer = new Promise((resolve) => {
    upload.on('response', async (response) => resolve({ status: response.statusCode, ...(await json(response)) }));
  });
  await eventually(() => service.leftovers().length).toBe(before + 2);
  return { upload, answer };
}

/** The files of the rule examples' package, with these changes, as members for an archive. */
export function members(example = {}, top = '') {
  return exampleEntries(example).map((entry) => ({
    name: top + entry.path,
    mode: entry.mode,
    ...(entry.kind === 'link' ? { type: 'SymbolicLink', linkpath: entry.target } : { content: readBytes(entry) }),
  }));
}

export function tarGz(all) {
  const records = all.flatMap(({ name, content = '', mode = 0o644, type = 'File', ...rest }) => {
    const [header, body] = [Buffer.alloc(512), Buffer.from(content)];
    new Header({ path: name, size: body.length, mode, type, mtime: new Date(0), ...rest }).encode(header);
    return [header, body, Buffer.alloc(-body.length & 511)];
  });
  return gzipSync(Buffer.concat([...records, Buffer.alloc(1024)]), { level: 1 });
}

/** `system` is the zip's number for the system that made it: 0 is Windows. */
export async function zip(all, { system = 3 } = {}) {
  const file = new ZipFile();
  for (const { name, content = '', mode = 0o644, linkpath } of all) {
    file.addBuffer(Buffer.from(linkpath ?? content), 'name', { mode: mode | (linkpath ? 0o120000 : 0o100000) });
    // yazl refuses or tidies the names that these tests need.
    file.entries.at(-1).utf8FileName = Buffer.from(name);
  }
  file.end();
  const bytes = await buffer(file.outputStream);
  for (let at = bytes.indexOf('PK\x01\x02'); at >= 0; at = bytes.indexOf('PK\x01\x02', at + 1)) bytes[at + 5] = system;
  return bytes;
}

export function form(all) {
  const data = new FormData();
  data.append('note', 'a field that is no file');
  for (const { name, content } of all) data.append('file', new Blob([content]), name);
  return data;
}
