import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** Builds programs and libraries with the real compiler, each once, in one folder where they can link to each other. */
export function compiler() {
  const folder = mkdtempSync(join(tmpdir(), 'asustor-apk-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const built = new Map<string, Buffer>();
  const build = (name: string, input: string, flags: string[], language = 'c') => {
    const key = JSON.stringify([name, input, flags]);
    if (!built.has(key)) {
      const linking = ['-x', 'none', '-L.', '-Wl,-rpath-link,.', '-Wl,--no-as-needed', ...flags];
      execFileSync(language === 'c' ? 'gcc' : 'g++', ['-o', name, '-x', language, '-', ...linking], {
        cwd: folder,
        input,
      });
      built.set(key, readFileSync(join(folder, name)));
    }
    return built.get(key)!;
  };
  return {
    build,
    program: (...flags: string[]) => build('program', 'int main(void) { return 0; }', flags),
    library: (name: string, ...flags: string[]) => build(name, 'int x;', ['-shared', `-Wl,-soname,${name}`, ...flags]),
  };
}
