// This machine's BusyBox, and copies of it that look for commands on the PATH as a NAS's does.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { UserError } from '../../support/errors';
import { installCommand, tool } from './host';

let applets: readonly string[] | undefined;
let standalone: boolean | undefined;

export function busyboxApplets(): readonly string[] {
  return (applets ??= execFileSync(tool('busybox'), ['--list'], { encoding: 'utf8' }).trim().split('\n'));
}

/** Such a build, as busybox-static is, runs its own applet for a name, whatever the PATH holds. */
export function isStandalone(): boolean {
  return (standalone ??= spawnSync(tool('busybox'), ['ash', '-c', 'PATH=/dev/null; command -v cat']).status === 0);
}

/** BusyBox searches its table of names by their order, so a new name must sort where the old one did. */
function renamed(name: string, isInOrder: (name: string) => boolean): string {
  const candidates = Array.from({ length: 127 }, (_, code) => name.slice(0, -1) + String.fromCharCode(code + 1));
  return candidates.find((one) => one !== name && isInOrder(one)) ?? name;
}

/** A copy of the program that knows only the applets to keep. No setting turns a standalone build's habit off. */
export function busyboxWithOnly(isKept: (applet: string) => boolean): Buffer {
  const program = readFileSync(tool('busybox'));
  const names = busyboxApplets();
  const at = program.indexOf(names.join('\0'));
  if (at < 0) {
    throw new UserError(
      `${tool('busybox')} ignores the PATH, which a NAS's BusyBox does not. On Debian or Ubuntu, run: ${installCommand(['busybox'])}`,
    );
  }
  const kept = names.filter(isKept);
  const table = names.map((name) => {
    if (isKept(name)) return name;
    const [before = '', after] = [kept.findLast((one) => one < name), kept.find((one) => one > name)];
    return renamed(name, (one) => one > before && (after === undefined || one < after) && !names.includes(one));
  });
  program.write(table.join('\0'), at, 'latin1');
  return program;
}
