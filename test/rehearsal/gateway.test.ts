// The gateway with real clients. Its allowed hosts are servers of this test's own, on loopback.
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { hooksAlone } from '../../rules/rehearsal/samples';
import { examplePackage } from '../../src/lint/example';
import { memoryFile } from '../../src/package/entry';
import { publicAddressOf } from '../../src/rehearsal/gateway/addresses';
import { GATEWAY_LIMITS, type NetworkRequest } from '../../src/rehearsal/gateway/request';
import { Nas, type Surroundings } from '../../src/rehearsal/nas/nas';
import { BOOT_VARIABLES } from '../../src/rehearsal/nas/variables';
import { systemProgram } from '../../src/rehearsal/sandbox/host';
import { SANDBOX_LIMITS } from '../../src/rehearsal/sandbox/limits';
import { Sandbox } from '../../src/rehearsal/sandbox/sandbox';
import { commandLine } from '../../src/rehearsal/sandbox/shell';
import { lacksSandbox, rehearsed } from './support';

const pkg = examplePackage(hooksAlone({ 'post-install.sh': ['curl http://odd.invalid:8081/x'] }));
const supplied = (address: string, text: string) => ({ address, file: memoryFile('file', Buffer.from(text)) });
const downloads = [supplied('https://dl.invalid/*/notes', 'supplied\n')];

type Run = (...lines: string[]) => Promise<string>;

function onNas(network: Surroundings, work: (run: Run, requests: NetworkRequest[], nas: Nas) => Promise<void>) {
  return Sandbox.with(SANDBOX_LIMITS, undefined, (sandbox) => {
    const run: Run = async (...lines) => {
      const shell = commandLine(['env', '-i', `PATH=${BOOT_VARIABLES.PATH}`, '/bin/sh', '-c', lines.join('\n')]);
      return (await sandbox.boot.main.run(`${shell} 2>&1`)).text;
    };
    const requests: NetworkRequest[] = [];
    const start = (nas: Nas) => {
      nas.onRequest = (request) => requests.push(request);
      return work(run, requests, nas);
    };
    return Nas.with(sandbox, [pkg], start, network);
  });
}

const lent = (nas: Nas, name: string) => nas.sandbox.lend(systemProgram(name)!);

/** Servers that stand for every allowed host, and the resolver that leads to them. */
async function ownHosts(reply = (request: IncomingMessage, response: ServerResponse) => void response.end('real\n')) {
  const heard: IncomingMessage[] = [];
  const handle = (request: IncomingMessage, response: ServerResponse) => {
    heard.push(request);
    reply(request, response);
  };
  const args = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -subj /CN=real.invalid';
  const both = execFileSync('openssl', args.split(' '), { encoding: 'utf8', stdio: 'pipe' });
  const servers = [createServer(handle), createSecureServer({ key: both, cert: both }, handle)];
  await Promise.all(servers.map((server) => once(server.listen(0, '127.0.0.1'), 'listening')));
  onTestFinished(() => servers.forEach((server) => server.close()));
  const resolve = vi.fn(async (_name: string, port: number) => ({
    host: '127.0.0.1',
    port: (servers[port === 80 ? 0 : 1].address() as AddressInfo).port,
  }));
  return { heard, resolve, certificate: both.slice(both.indexOf('-----BEGIN CERTIFICATE')) };
}

describe.skipIf(await lacksSandbox())('the gateway', { timeout: 90_000 }, () => {
  test('serves a download to each client, over HTTP and HTTPS, and again after a boot', () =>
    onNas({ downloads }, async (run, requests, nas) => {
      const python = `${lent(nas, 'python3')} -c 'import sys, urllib.request as u; print(u.urlopen(sys.argv[1]).read().decode(), end="")'`;
      for (const scheme of ['http', 'https']) {
        for (const client of ['curl -fsS', 'wget -q -O -', python]) {
          const address = `${scheme}://dl.invalid/1.2/notes`;
          expect(await run(`${client} ${address}`), client).toMatch(/^(wget: note: .*\n)?supplied\n$/);
          expect(requests.splice(0)).toEqual([{ address, answer: 'download' }]);
        }
      }
      // Without openssl, BusyBox speaks TLS itself.
      expect(await run('PATH=/none /bin/busybox wget -qO- https://dl.invalid/1/notes')).toContain('supplied');
      await nas.perform('rebuild-root', { pkg, control: [], payload: [] });
      expect(await run('curl -fsS https://dl.invalid/1/notes https://dl.invalid/2/notes')).toBe('supplied\nsupplied\n');
    }));

  test('is trusted by git, and answers HEAD and a range', () =>
    onNas(
      {
        downloads: [
          ...downloads,
          supplied('https://git.invalid/n.git/info/refs*', `${'1'.repeat(40)}\trefs/tags/v1\n`),
          supplied('https://git.invalid/n.git/HEAD', 'ref: refs/heads/main\n'),
        ],
      },
      async (run, _requests, nas) => {
        expect(await run(`${lent(nas, 'git')} ls-remote https://git.invalid/n.git`)).toContain('refs/tags/v1');
        expect(await run('curl -fsSI https://dl.invalid/1/notes')).toContain('Content-Length: 9');
        expect(await run('printf sup >/tmp/n; curl -fsS -C - -o /tmp/n https://dl.invalid/1/notes; cat /tmp/n')).toBe(
          'supplied\n',
        );
        for (const resume of ['curl -fsS -C - -o', 'wget -qcO'])
          expect(await run(`${resume} /tmp/n https://dl.invalid/1/notes 2>/dev/null && cat /tmp/n`)).toBe('supplied\n');
      },
    ));

  test('records what it does not answer, and fails it as a network does', () =>
    onNas({ downloads }, async (run, requests) => {
      for (const address of ['https://dl.invalid/other?v=1', 'http://else.invalid/', 'http://odd.invalid:8081/x']) {
        // Without -f, curl would take any answer for a success.
        expect(await run(`curl -s --retry 9 '${address}'; echo $?`)).toBe('56\n');
        expect(await run(`wget -q -O - '${address}' 2>/dev/null; echo $?`)).toBe('1\n');
        expect(requests.splice(0)).toEqual(new Array(2).fill({ address, answer: 'none' }));
      }
      await run('curl -d x https://dl.invalid/1/notes', 'echo hello there | nc odd.invalid 80');
      await run(': >/etc/ssl/certs/ca-certificates.crt', 'curl https://dl.invalid/1/notes');
      // With no certificate at all, curl leaves without waiting for the gateway.
      await vi.waitUntil(() => requests.length >= 3, 30_000);
      expect(requests).toEqual([
        { address: 'https://dl.invalid/1/notes', answer: 'none', reason: expect.stringContaining('POST') },
        { address: 'odd.invalid:80', answer: 'none' },
        { address: 'dl.invalid:443', answer: 'none', reason: expect.stringContaining('certificates') },
      ]);
    }));

  test("takes no port from the app, and keeps its authority's key out of sight", () =>
    onNas({}, async (run, _requests, nas) => {
      expect(nas.sandbox.boot.proc.listeners()).toEqual([]);
      const app = ['mkdir /tmp/www', 'echo app >/tmp/www/index.html', 'httpd -p 80 -h /tmp/www', 'curl -s http://nas/'];
      expect(await run(...app)).toBe('app\n');
      expect(await run('find / -path /proc -prune -o -path /.sandbox/host -prune -o -name "*.key" -print')).toBe('');
    }));

  test('has a new authority each time', async () => {
    const seen = new Set<string>();
    const note = async (run: Run) => void seen.add(await run('cat /etc/ssl/certs/ca-certificates.crt'));
    await onNas({}, note).then(() => onNas({}, note));
    expect([...seen].map((text) => text.match(/BEGIN/g)?.length)).toEqual([1, 1]);
  });

  test('reaches no host unless it is allowed, and then no other host or port', async () => {
    const { heard, resolve } = await ownHosts();
    const tries = [
      'http://other.invalid/',
      'https://other.invalid/',
      'http://real.invalid:8081/',
      'http://real.invalid:22/',
    ];
    await onNas({ resolve }, async (run) => void (await run('curl -k http://real.invalid/ https://real.invalid/')));
    await onNas({ resolve, hosts: ['real.invalid'] }, async (run, requests) => {
      await run(
        `curl -k ${tries.join(' ')}`,
        'curl -H "Host: other.invalid" http://real.invalid/',
        'curl -x real.invalid:80 http://other.invalid/ https://other.invalid/',
      );
      expect(requests.map(({ answer }) => answer)).toEqual(new Array(6).fill('none'));
    });
    expect([heard, resolve.mock.calls]).toEqual([[], []]);
  });

  test("passes requests to an allowed host, with nothing of this machine's", async () => {
    const { heard, resolve, certificate } = await ownHosts();
    const secret = randomUUID();
    for (const name of ['http_proxy', 'HTTPS_PROXY', 'GITHUB_TOKEN'])
      vi.stubEnv(name, `http://user:${secret}@proxy.invalid`);
    onTestFinished(() => void vi.unstubAllEnvs());
    await onNas({ resolve, hosts: ['real.invalid'] }, async (run, requests) => {
      expect(await run('curl -fsS -d sent http://real.invalid/a')).toBe('real\n');
      // The host's own certificate comes through, for a client that trusts no other.
      expect(await run(`echo '${certificate}' >/tmp/own`, 'curl -fsS --cacert /tmp/own https://real.invalid/b')).toBe(
        'real\n',
      );
      expect(requests).toEqual([
        { address: 'http://real.invalid/a', answer: 'host' },
        { address: 'real.invalid:443', answer: 'host' },
      ]);
    });
    expect(heard.map(({ method, url }) => `${method} ${url}`)).toEqual(['POST /a', 'GET /b']);
    expect(JSON.stringify(heard.map(({ headers }) => headers))).not.toMatch(new RegExp(`${secret}|authorization`));
  });

  test('settles a rehearsal once its host is allowed', async () => {
    const { resolve } = await ownHosts();
    const example = hooksAlone({ 'post-install.sh': ['[ "$(wget -q -O - http://real.invalid/a)" = real ] || exit 1'] });
    const outcomes = async (hosts: string[]) =>
      (await rehearsed(example, { hosts, resolve })).steps.map(({ outcome }) => outcome);
    expect(await outcomes(['other.invalid'])).toEqual(['inconclusive', 'skipped']);
    expect(await outcomes(['real.invalid'])).toEqual(['passed', 'passed']);
  });

  test('prefers a download to its host, whose certificate it then checks itself', async () => {
    const { heard, resolve } = await ownHosts();
    await onNas({ resolve, hosts: ['dl.invalid'], downloads }, async (run, requests) => {
      expect(await run('curl -s https://dl.invalid/1/notes http://dl.invalid/more https://dl.invalid/more')).toBe(
        'supplied\nreal\n',
      );
      expect(requests.at(-1)).toMatchObject({ answer: 'none', reason: expect.stringMatching(/self.signed/) });
    });
    expect(heard).toHaveLength(1);
  });

  test("tells the resolver's refusal", () =>
    onNas(
      { hosts: ['real.invalid'], resolve: async (name, port) => ({ host: publicAddressOf(name, []), port }) },
      async (run, requests) => {
        await run('curl http://real.invalid/ https://real.invalid/');
        expect(requests.map(({ answer, reason }) => [answer, reason])).toEqual(
          new Array(2).fill(['none', 'This machine finds no address for real.invalid.']),
        );
      },
    ));

  test.each(['http', 'https'])('holds an allowed host to its limits, over %s', async (scheme) => {
    const { heard, resolve } = await ownHosts(
      (request, response) => void response.end(Buffer.alloc(Number(request.url?.slice(1)))),
    );
    const network = (limits: object) => ({
      resolve,
      hosts: ['real.invalid'],
      limits: { ...GATEWAY_LIMITS, ...limits },
    });
    const get = (bytes: number) => `curl -sk ${scheme}://real.invalid/${bytes} | wc -c`;
    await onNas(network({ hostConnections: 2 }), async (run, requests) => {
      expect(await run(get(1), get(20_000_000), get(1))).toBe('1\n20000000\n0\n');
      expect(requests.at(-1)).toMatchObject({ answer: 'none', reason: expect.stringContaining('2 connections') });
    });
    await onNas(network({ hostBytes: 2 ** 20 }), async (run, requests) => {
      expect(Number(await run(get(20_000_000)))).toBeLessThanOrEqual(2 ** 20);
      expect(requests.at(-1)).toMatchObject({ answer: 'none', reason: expect.stringContaining('1 MiB') });
      expect(await run(get(1))).toBe('0\n');
    });
    expect(heard).toHaveLength(3);
  });

  test('outlives what is no DNS, TLS or HTTP', () =>
    onNas({ downloads }, async (run, _requests, nas) => {
      const junk =
        'import socket; s = socket.socket(2, 2); [s.sendto(b, ("192.0.2.1", 53)) for b in (b"", b"x" * 9, b"\\xff" * 99)]';
      await run(
        `${lent(nas, 'python3')} -c '${junk}'`,
        "printf '\\026\\003\\001\\000\\002ab' | nc a.invalid 443",
        'nc a.invalid 443 </dev/null',
      );
      expect(await run('curl -fsS https://dl.invalid/1/notes')).toBe('supplied\n');
    }));

  test("gives no process of a new boot an old one's number", () =>
    onNas({}, async (run, _requests, nas) => {
      const old = Number(await run('for i in $(seq 50); do /bin/true; done; sh -c "echo \\$\\$"'));
      await nas.perform('rebuild-root', { pkg, control: [], payload: [] });
      expect(Number(await run('echo $$'))).toBeGreaterThan(old);
    }));
});
