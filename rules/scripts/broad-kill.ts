import { packageName } from '../../src/analysis/home';
import { effectsOf } from '../../src/analysis/shell/life-cycle';
import { broadKills, type BroadKill } from '../../src/analysis/signals';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { distinctBy } from '../../src/support/collections';
import { clip, quote } from '../../src/support/wording';
import { PUBLIC_PACKAGES } from '../data/authorities';
import { startStopWith } from '../data/sample-scripts';

function explain(pkg: Package, { target, victims }: BroadKill): Omit<Fault, 'at'> {
  if (victims === 'containers')
    return {
      problem: 'This ends every container on the NAS, those of other apps too.',
      advice: 'Name the containers of this app, or give "docker ps" a --filter.',
    };
  const written = effectsOf(pkg, 'need-folder').find(
    ({ run, arg }) => run.action === 'start' && /^\/[\w./-]+\.pid$/.test(arg.value),
  );
  const file = written?.arg.value ?? `/var/run/${clip(packageName(pkg) ?? 'app')}.pid`;
  const saving = written
    ? 'Write instead:'
    : `Save its number right after you start it with "&":\necho $! > ${file}\nThen write here:`;
  const others = victims === 'daemon' ? "ADM's own and those of other apps" : 'those of other apps';
  return {
    problem: `This ends every process on the NAS that matches ${quote(target.value)}, which may include ${others}.`,
    advice: `End only this app's process. ${saving}\nkill "$(cat ${file})"`,
  };
}

const stoppingWith = (line: string): Example =>
  startStopWith(
    'start)',
    '  /usr/local/AppCentral/notes/bin/notesd >/dev/null 2>&1 &',
    '  echo $! > /var/run/notes.pid ;;',
    `stop) ${line} ;;`,
  );

export const broadKill: Rule = {
  id: 'scripts/broad-kill',
  severity: 'warning',
  summary: "A script ends processes by a name that ADM's or other apps' processes have too.",
  why: "Hooks run as root, so killall, pkill and their like reach every process, even those in containers. The rule knows interpreters, shells, common utilities, programs that many apps bring, such as ffmpeg, and the daemons of ADM's services. A signal that only makes a daemon reload is accepted, and so is a search that is narrowed to the app's own path, account or parent process.",
  authority: PUBLIC_PACKAGES,
  examples: { wrong: stoppingWith('killall sh'), right: stoppingWith('kill "$(cat /var/run/notes.pid)"') },
  check: (pkg) =>
    distinctBy(broadKills(pkg), ({ target }) => `${target.at.file} ${target.value}`).map((kill) => ({
      at: kill.target.at,
      ...explain(pkg, kill),
    })),
};
