// A small, correct package in memory, with the changes of a rule's example or a test laid over it.
import { SOUND_ARCHIVE } from '../apk/sound-archive';
import { memoryFile, type Entry } from '../package/entry';
import type { Package } from '../package/package';
import { stageEntries } from '../package/staging';
import { parseSettings } from '../settings/parser';
import { NO_SETTINGS, SETTINGS_FILE } from '../settings/settings';
import { drawIcon } from '../support/draw-icon';
import { exampleRehearsal } from './example-rehearsal';
import type { Example, ExampleFile } from './rule';

const CONFIG = {
  general: {
    package: 'notes',
    name: 'Notes',
    version: '1.2.0',
    depends: [],
    developer: 'Notes project',
    maintainer: 'Notes project',
    email: 'notes@example.org',
    website: 'https://example.org/notes',
    architecture: 'any',
    firmware: '4.0.0',
  },
  'adm-desktop': {
    app: { type: 'custom', protocol: 'http', port: 39876, url: '/' },
    privilege: { accessible: 'users', customizable: true },
  },
  register: { port: [39876], 'boot-priority': { 'start-order': 80, 'stop-order': 20 } },
};

const ICON = drawIcon(90);

const isSection = (value: unknown): value is object => value instanceof Object && !Array.isArray(value);

function merged(base: unknown, changes: unknown): unknown {
  if (!isSection(base) || !isSection(changes)) return changes;
  const result = new Map<string, unknown>(Object.entries(base));
  for (const [key, change] of new Map<string, unknown>(Object.entries(changes))) {
    if (change === null) result.delete(key);
    else result.set(key, merged(result.get(key), change));
  }
  return Object.fromEntries(result);
}

export function exampleConfig(changes: Example['config'] = {}): string {
  return `${JSON.stringify(merged(CONFIG, changes), null, 2)}\n`;
}

export function exampleEntries({ config, files }: Example): Entry[] {
  const all: Record<string, ExampleFile> = {
    'CONTROL/config.json': exampleConfig(config),
    'CONTROL/icon.png': ICON,
    'CONTROL/description.txt': 'Keeps short notes.\n',
    'CONTROL/changelog.txt': 'First release.\n',
    'bin/notesd': '#!/bin/sh\nexec sleep 3600\n',
    ...files,
  };
  return Object.entries(all).flatMap(([path, content]): Entry[] => {
    if (content === null) return [];
    if (path.endsWith('/')) return [{ kind: 'folder', path: path.slice(0, -1), mode: 0o755 }];
    if (typeof content !== 'string' && 'link' in content)
      return [{ kind: 'link', path, mode: 0o777, target: content.link }];
    const bytes = typeof content !== 'string' && 'icon' in content ? drawIcon(content.icon) : Buffer.from(content);
    return [memoryFile(path, bytes, /^bin\/|\.sh$/.test(path) ? 0o755 : 0o644)];
  });
}

export function examplePackage(example: Example, ruleIds: readonly string[] = []): Package {
  const text = example.files?.[SETTINGS_FILE];
  const settings =
    typeof text === 'string'
      ? parseSettings({ bytes: Buffer.from(text), label: SETTINGS_FILE, path: SETTINGS_FILE }, ruleIds)
      : NO_SETTINGS;
  const previous = example.previous && { pkg: examplePackage(example.previous), path: 'previous', label: 'previous' };
  const staged = { ...stageEntries(exampleEntries(example), settings), previous, isRelease: example.isRelease };
  if (example.rehearsal) return { ...staged, rehearsal: exampleRehearsal(staged, example) };
  return example.archive ? { ...staged, origin: 'apk', archive: { ...SOUND_ARCHIVE, ...example.archive } } : staged;
}
