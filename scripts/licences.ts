import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const LIBRARY_FOLDER = /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/;

function licenceText(folder: string): string {
  const files = readdirSync(folder).filter((name) => /^(licen[sc]e|notice)/i.test(name));
  if (files.length > 0) {
    return files
      .sort()
      .map((name) => readFileSync(join(folder, name), 'utf8').replaceAll('\r\n', '\n').trim())
      .join('\n\n');
  }
  const manifest: unknown = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const declared = manifest instanceof Object && 'license' in manifest ? manifest.license : undefined;
  return typeof declared === 'string' ? `Licence: ${declared}` : 'The library declares no licence.';
}

/** The licence of each library that one of these bundled files belongs to. */
export function licencesOf(bundledFiles: readonly string[]): string {
  const libraries = new Map<string, string>();
  for (const file of [...bundledFiles].sort()) {
    const [folder, name] = LIBRARY_FOLDER.exec(file) ?? [];
    if (folder && name) libraries.set(name, folder);
  }
  return [...libraries].map(([name, folder]) => `===== ${name} =====\n\n${licenceText(folder)}\n`).join('\n');
}
