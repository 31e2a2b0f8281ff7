import { describe, expect, it } from 'vitest';
import { shipmentOf } from '../../src/apk/write/shipment';
import { exampleConfig, exampleEntries, examplePackage } from '../../src/lint/example';
import type { Example } from '../../src/lint/rule';
import { memoryFile, readBytes, type Entry } from '../../src/package/entry';
import type { Package } from '../../src/package/package';
import { stageEntries } from '../../src/package/staging';
import { NO_SETTINGS } from '../../src/settings/settings';

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
const latin1 = (text: string) => Buffer.from(text, 'latin1');

function shipped(pkg: Package, path: string) {
  const { control, payload } = shipmentOf(pkg);
  return [...control, ...payload].find(({ content }) => content.path === path)!;
}

function bytesOf(path: string, files: Example['files'], stamp = {}) {
  const { content } = shipped({ ...examplePackage({ files }), stamp }, path);
  return content.kind === 'file' ? readBytes(content) : undefined;
}

describe('content', () => {
  const script = '#!/bin/sh\necho é\n';
  const crlf = script.replaceAll('\n', '\r\n');
  const withTail = latin1('#!/bin/sh\nexit\n\x1f\x8b\0\r\n');

  it.each([
    ['CRLF in a hook', 'CONTROL/post-install.sh', crlf, script],
    ['a BOM in a hook', 'CONTROL/post-install.sh', `\ufeff${script}`, script],
    ['a hook in UTF-16', 'CONTROL/post-install.sh', utf16(crlf), script],
    ['another script in CONTROL', 'CONTROL/common.sh', crlf, script],
    ['a hook in a legacy code page', 'CONTROL/post-install.sh', latin1(crlf), latin1(script)],
    ['a hook with a binary tail', 'CONTROL/post-install.sh', withTail, withTail],
    ['a description in UTF-16', 'CONTROL/description.txt', utf16('é\r\n'), 'é\r\n'],
    ['a licence with a BOM', 'CONTROL/LICENSE', '\ufeffMIT', 'MIT'],
    ['a config with a BOM', 'CONTROL/config.json', `\ufeff${exampleConfig()}`, exampleConfig()],
    ['a config in UTF-16', 'CONTROL/config.json', utf16(exampleConfig()), exampleConfig()],
    ['a script in the payload', 'bin/run.sh', `\ufeff${crlf}`, `\ufeff${crlf}`],
  ])('%s', (_, path, given, wanted) => {
    expect(bytesOf(path, { [path]: given })).toEqual(Buffer.from(wanted));
  });

  it('ships a linked config.json as a file', () => {
    const files = { 'CONTROL/config.json': { link: '../meta.json' }, 'meta.json': exampleConfig() };
    expect(String(bytesOf('CONTROL/config.json', files))).toBe(exampleConfig());
  });
});

describe('stamps', () => {
  const stamped = (text: string) =>
    String(bytesOf('CONTROL/config.json', { 'CONTROL/config.json': text }, { version: '2"0', architecture: 'arm64' }));

  it('change only the values', () => {
    expect(stamped('{\r\n\t"general": {"version" : 1, "architecture":"##ARCH##"}}')).toBe(
      '{\r\n\t"general": {"version" : "2\\"0", "architecture":"arm64"}}',
    );
  });

  it.each(['{"general": {}}', '{"general": {"version": "0", "version": "1"}}', '{"general": 1, "general": {}}'])(
    'reach a reader of %s',
    (text) => expect(JSON.parse(stamped(text))).toEqual({ general: { version: '2"0', architecture: 'arm64' } }),
  );
});

describe('modes', () => {
  const ELF = '\x7fELF'.padEnd(64, '\0');

  function modeOf(path: string, mode: number, content: string | null, umask = 0o022) {
    const base = exampleEntries({}).map((entry) => ({ ...entry, mode: 0o666 & ~umask }));
    const entry: Entry =
      content === null ? { kind: 'folder', path, mode } : memoryFile(path, Buffer.from(content), mode);
    const pkg = stageEntries([...base, { kind: 'folder', path: 'CONTROL', mode: 0o777 & ~umask }, entry], NO_SETTINGS);
    return shipped(pkg, path).mode.toString(8);
  }

  it.each([
    ['CONTROL/start-stop.sh', 0o600, '', '755'],
    ['CONTROL/tool.py', 0o644, '', '755'],
    ['CONTROL/notes.txt', 0o777, '', '644'],
    ['CONTROL/lang', 0o700, null, '755'],
    ['CONTROL/tools/helper', 0o755, ELF, '755'],
    ['www/index.php', 0o666, '', '644'],
    ['etc/key', 0o600, '', '600'],
    ['lib/tool', 0o6777, ELF, '755'],
    ['data', 0o1777, null, '755'],
    ['data', 0o666, null, '755'],
    ['data', 0o700, null, '700'],
    ['bin/tool', 0o666, ELF, '755'],
    ['usr/sbin/tool', 0o644, '#!/bin/sh\n', '755'],
    ['bin/README', 0o644, 'Text', '644'],
    ['cabin/tool', 0o644, '#!/bin/sh\n', '644'],
  ])('%s (%i)', (path, mode, content, wanted) => expect(modeOf(path, mode, content)).toBe(wanted));

  it.each([0o000, 0o002, 0o007, 0o027, 0o077])('do not follow the umask %i', (umask) => {
    expect(modeOf('etc/a', 0o666 & ~umask, '', umask)).toBe('644');
    expect(modeOf('etc/a', 0o777 & ~umask, '', umask)).toBe('755');
    expect(modeOf('etc', 0o777 & ~umask, null, umask)).toBe('755');
  });

  it('keep a file private that is tighter than the umask', () => {
    expect(modeOf('etc/key', 0o600, '', 0o027)).toBe('600');
  });

  it('come from the settings in the payload alone, with the owner and group', () => {
    const settings = { files: [{ match: '**', mode: '766', owner: 'admin', group: 'administrators' }] };
    const pkg = examplePackage({ files: { 'asustor-apk.json': JSON.stringify(settings) } });
    expect(shipped(pkg, 'bin/notesd')).toMatchObject({
      mode: 0o766,
      owner: { id: 999, name: 'admin' },
      group: { id: 999, name: 'administrators' },
    });
    expect(shipped(pkg, 'CONTROL/icon.png')).toMatchObject({ mode: 0o644, owner: { id: 0 } });
    expect(shipmentOf(pkg).payload[0]).toMatchObject({ name: '', mode: 0o755, owner: { id: 0 } });
  });
});
