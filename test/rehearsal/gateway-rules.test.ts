// The gateway's decisions, as pure functions. No socket is opened here.
import { describe, expect, test } from 'vitest';
import { memoryFile } from '../../src/package/entry';
import { downloadFor, mayHold, portsOf } from '../../src/rehearsal/gateway/downloads';
import { isPublicAddress, publicAddressOf } from '../../src/rehearsal/gateway/addresses';
import { hostFault, isAllowed } from '../../src/rehearsal/gateway/hosts';

describe('an address', () => {
  const barred = `0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.1 127.255.0.9 169.254.169.254 172.16.0.1 172.31.255.255 192.168.1.1
    192.0.2.1 198.18.0.1 224.0.0.251 255.255.255.255 168.63.129.16 :: ::1 ::ffff:127.0.0.1 ::ffff:a00:1 ::ffff:8.8.8.8
    64:ff9b::a00:1 fc00::1 fd00:ec2::254 fe80::1 fe80::1%eth0 fec0::1 ff02::1 2002:7f00:1:: 2001::1 2001:db8::1
    localhost 0x7f.1 2130706433`;

  test.each(barred.split(/\s+/))('%s is not public', (address) => expect(isPublicAddress(address)).toBe(false));

  test.each(['11.0.0.1', '172.15.255.255', '172.32.0.1', '100.128.0.1', '223.255.255.1', '2a04:4e42::223'])(
    '%s is public',
    (address) => expect(isPublicAddress(address)).toBe(true),
  );

  test('that is private spoils the others of its name', () => {
    expect(publicAddressOf('a.example', ['2a04:4e42::223', '11.0.0.1'])).toBe('11.0.0.1');
    expect(() => publicAddressOf('a.example', ['11.0.0.1', '10.0.0.1'])).toThrow('a.example leads to 10.0.0.1');
    expect(() => publicAddressOf('a.example', [])).toThrow('no address for a.example');
  });
});

describe('an allowed host', () => {
  const hosts = ['PyPI.org', '*.example.org'];

  test.each(['pypi.org', 'a.example.org', 'a.b.example.org'])('may be %s', (name) =>
    expect(isAllowed(name, hosts)).toBe(true),
  );

  test.each(['www.pypi.org', 'pypi.org.evil.test', 'example.org', 'badexample.org', 'a/b.example.org', '.example.org'])(
    'is not %s',
    (name) => expect(isAllowed(name, hosts)).toBe(false),
  );

  test.each([
    ['https://pypi.org/simple', 'as pypi.org'],
    ['pypi.org:8443', 'as pypi.org'],
    ['10.0.0.1', 'not its address'],
    ['[::1]', 'not its address'],
    ...['*', '*.org', 'a.*.org', 'localhost', '', 'a.org,b.org'].map((written) => [written, 'such as pypi.org']),
  ])('cannot be written %j', (written, advice) => expect(hostFault(written)).toContain(advice));

  test('can be a name, or all names beneath one', () => expect(hosts.map(hostFault)).toEqual([undefined, undefined]));
});

describe('a download', () => {
  const downloads = (...addresses: string[]) =>
    addresses.map((address) => ({ address, file: memoryFile('a', Buffer.of()) }));

  test.each([
    ['https://a.example/*/n.tgz', 'https://a.example/1/2/n.tgz', true],
    ['https://a.example/*/n.tgz', 'http://a.example/1/n.tgz', true],
    ['https://a.example/*/n.tgz', 'https://a.example/n.tgz', false],
    ['https://a.example/*/n.tgz', 'https://a.example/1/n.tgz.sig', false],
    ['https://A.example:443/n', 'https://a.example/n', true],
    ['https://a.example/n', 'https://a.example/N', false],
    ['https://a.example/n', 'https://a.example:8443/n', false],
    ['https://a.example', 'https://a.example/', true],
    ['https://a.example/n?v=1.0', 'https://a.example/n?v=1x0', false],
    ['https://a.example/my app+1', 'https://a.example/my%20app%2B1', true],
    ['https://*.example/*', 'https://a.example/%zz', true],
    [`https://a.example/${'*a'.repeat(200)}b`, `https://a.example/${'a'.repeat(5000)}`, false],
  ])('%#: fits or not', (pattern, url, isFit) =>
    expect(downloadFor(url, downloads(pattern)) !== undefined).toBe(isFit),
  );

  test('that spells out more wins, in any order', () => {
    const all = downloads('https://a.example/*.sha256', 'https://a.example/*');
    for (const order of [all, all.toReversed()]) expect(downloadFor('https://a.example/n.sha256', order)).toBe(all[0]);
  });

  test('names its host and its port', () => {
    const all = downloads('https://*.a.example:8443/n');
    expect([mayHold('b.a.example', all), mayHold('a.example', all)]).toEqual([true, false]);
    expect(portsOf(['http://a.example:81/x', 'http://a.example/x:82', 'http://a.example:99999'])).toEqual([81]);
  });
});
