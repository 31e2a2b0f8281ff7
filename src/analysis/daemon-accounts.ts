// The accounts other than root that the package's programs run as.
import { ADMIN, isAccount, ROOT } from '../adm/accounts';
import { fact, type Package } from '../package/package';
import { flagsOf, ownCommands } from './programs';
import { effectsOf } from './shell/life-cycle';

/** By name or by number, as the scripts give them. */
export const daemonAccounts = fact((pkg): ReadonlySet<string> => {
  const started = effectsOf(pkg, 'command')
    .filter(({ run }) => run.action === 'start')
    .map(({ user }) => user);
  const told = ownCommands(pkg)
    .flatMap(flagsOf)
    .filter(({ name }) => /^(u|uid|user|run-?as(-user)?)$/.test(name))
    .map(({ arg }) => arg.value.replace(/:.*/s, ''));
  const made = effectsOf(pkg, 'account').flatMap(
    ({ change, kind, name }) => (change === 'add' && kind === 'user' && name) || [],
  );
  return new Set([...started, ...told, ...made].filter((user) => !isAccount(user, ROOT)));
});

/** One of them that 766 under admin would lock out of a folder. */
export const accountBesideAdmin = (pkg: Package): string | undefined =>
  [...daemonAccounts(pkg)].find((user) => /^[\w.-]+$/.test(user) && !isAccount(user, ADMIN));
