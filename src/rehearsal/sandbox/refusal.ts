// Why this machine will not have the sandbox, and what cures that.
import { readFileSync } from 'node:fs';
import { UserError } from '../../support/errors';
import { clip, printable } from '../../support/wording';
import { asRoot, isRoot } from './host';

/** Ubuntu 24.04 and later set this, and an ordinary user can then do nothing in a user namespace. */
export const USERNS_RESTRICTION = 'kernel.apparmor_restrict_unprivileged_userns';

/** Ubuntu 25.04 and later load this, and what bwrap starts then has no capability. */
export const BWRAP_PROFILE = '/etc/apparmor.d/bwrap-userns-restrict';

export class NoSandbox extends UserError {}

const SWITCHES = [
  { name: USERNS_RESTRICTION, off: '1', on: '0', bindsRoot: false },
  { name: 'kernel.unprivileged_userns_clone', off: '0', on: '1', bindsRoot: false },
  { name: 'user.max_user_namespaces', off: '0', on: '10000', bindsRoot: true },
];

function setting(name: string): string | undefined {
  try {
    return readFileSync(`/proc/sys/${name.replace('.', '/')}`, 'utf8').trim();
  } catch {
    return undefined;
  }
}

function remedyFor(errors: string, isPowerless: boolean): string {
  // The kernel calls an id that is not mapped an invalid argument.
  if ((isPowerless ? /invalid argument/i : /sub[ug]id|new[ug]idmap/).test(errors)) {
    return 'Give your user a range of 65536 ids: sudo usermod --add-subuids 200000-265535 --add-subgids 200000-265535 "$USER"';
  }
  if (isPowerless) {
    return `Something takes the capabilities from what bwrap starts. On Ubuntu 25.04 and later that is AppArmor's profile bwrap-userns-restrict. Unload it until the next boot: ${asRoot(`apparmor_parser -R ${BWRAP_PROFILE}`)}`;
  }
  const blocker = SWITCHES.find(({ name, off, bindsRoot }) => (bindsRoot || !isRoot()) && setting(name) === off);
  return blocker
    ? `Allow user namespaces: ${asRoot(`sysctl -w ${blocker.name}=${blocker.on}`)}`
    : 'It needs the right to make namespaces and mounts, which most containers lack: rehearse outside one, or in one that is privileged.';
}

/** All that a tool said, since its last line is often only a pointer to its help. */
export const inOneLine = (errors: string): string =>
  printable(clip(errors.trim().replace(/\.?\s*\n\s*/g, '; '), 1000)).replace(/\.$/, '');

/** `errors` is all that the tools printed. `lack` is given where the sandbox started, and could not do its work. */
export function noSandbox(errors: string, lack?: string): NoSandbox {
  const said = inOneLine(errors);
  return new NoSandbox(
    `Cannot make the sandbox, so nothing was run${lack ? `: ${lack}` : ''}${said && ` (${said})`}. ${remedyFor(errors, lack !== undefined)}`,
  );
}
