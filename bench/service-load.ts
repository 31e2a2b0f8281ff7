// Starts the bundled service on loopback, and sends it uploads.
import { deepStrictEqual } from 'node:assert';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request, type IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';
import { PLAIN_ENV } from './measure';

export interface Upload {
  readonly body: Buffer;
  /** What `findingsIn` gives for the right answer. */
  readonly findings: unknown;
}

export interface RunningService {
  /** Sends `total` uploads, taking each kind in turn. Returns how many were answered rightly; the rest got 503. */
  load(uploads: readonly Upload[], total: number, atOnce: number): Promise<number>;
  residentMegabytes(): number;
  stop(): Promise<void>;
}

/** A report without its packages' paths, which differ between the command and the service. */
export function findingsIn(report: unknown): unknown {
  if (!(report instanceof Object && 'packages' in report && Array.isArray(report.packages))) return report;
  return report.packages.map((one: object) => ({ ...one, path: undefined }));
}

/** False for a 503. Any other wrong answer throws. */
async function send(url: string, agent: Agent, { body, findings }: Upload): Promise<boolean> {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request(`${url}/v1/lint`, { method: 'POST', agent }, resolve).on('error', reject).end(body);
  });
  const answer = await json(response);
  if (response.statusCode === 503) return false;
  deepStrictEqual([response.statusCode, findingsIn(answer)], [200, findings]);
  return true;
}

export async function startService(): Promise<RunningService> {
  const child = spawn(process.execPath, ['dist/cli.js', 'serve', '--port', '0'], {
    env: PLAIN_ENV,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const exited = once(child, 'exit');
  const url = /http:\S+/.exec(String(await Promise.race([once(child.stdout, 'data'), exited])))?.[0];
  if (!url) throw new Error('The service did not start.');
  const agent = new Agent({ keepAlive: true });
  return {
    async load(uploads, total, atOnce): Promise<number> {
      const pending = Array.from({ length: total }, (_, index) => uploads[index % uploads.length] ?? []).flat();
      let right = 0;
      const client = async (): Promise<void> => {
        for (let next; (next = pending.pop());) if (await send(url, agent, next)) right++;
      };
      await Promise.all(Array.from({ length: atOnce }, client));
      return right;
    },
    residentMegabytes: () => (Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) * 1024) / 1e6,
    async stop(): Promise<void> {
      agent.destroy();
      child.kill();
      await exited;
    },
  };
}
