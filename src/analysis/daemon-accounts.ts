// The accounts other than root that the package's programs run as.
import { ROOT } from '../adm/accounts';
import { fact } from '../package/fact';
import { flagsOf, ownCommands } from './programs';
import { Options } from './shell/commands/options';
import { effectsOf } from './shell/life-cycle';

const ACCOUNT_MAKERS = /^(useradd|adduser)$/;
const MAKER_VALUED =
  '-c -d -e -f -g -G -h -k -p -s -u --comment --gecos --gid --groups --home --home-dir --ingroup --shell --uid';

/** By name or by number, as the scripts give them. */
export const daemonAccounts = fact((pkg): ReadonlySet<string> => {
  const commands = effectsOf(pkg, 'command');
  const started = commands.filter(({ run }) => run.action === 'start').map(({ user }) => user);
  const told = ownCommands(pkg)
    .flatMap(flagsOf)
    .filter(({ name }) => /^(u|uid|user|run-?as(-user)?)$/.test(name))
    .map(({ arg }) => arg.value.replace(/:.*/s, ''));
  const made = commands
    .filter(({ name }) => ACCOUNT_MAKERS.test(name))
    .flatMap(({ args }) => new Options(args, MAKER_VALUED).operands.slice(0, 1).map(({ value }) => value));
  return new Set([...started, ...told, ...made].filter((user) => ![ROOT.name, String(ROOT.id)].includes(user)));
});
