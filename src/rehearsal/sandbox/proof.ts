// The sandbox shows that its root can do what a hook needs, so that no package is judged in one that cannot.
import { list } from '../../support/wording';
import type { Boot } from './boot';
import { noSandbox } from './refusal';

/** The highest id that a NAS's own accounts have. */
const NOBODY = 65534;

const TRIALS = {
  "change a file's owner": `: >/dev/shm/file && chown ${NOBODY}:${NOBODY} /dev/shm/file`,
  'become another user': `start-stop-daemon -S -c ${NOBODY}:${NOBODY} -p /dev/shm/none -x "$PATH/true"`,
  'open a port below 1024': 'httpd -p 127.0.0.1:1',
};

/** Throws a UserError that names the cure. The boot is of no use afterwards. */
export async function prove(boot: Boot): Promise<void> {
  const replies = await Promise.all(
    Object.entries(TRIALS).map(async ([need, script]) => ({ need, ...(await boot.main.run(`{ ${script}; } 2>&1`)) })),
  );
  const failed = replies.filter(({ status }) => status !== 0);
  if (failed.length === 0) return;
  const needs = list(
    failed.map(({ need }) => need),
    'or',
  );
  throw noSandbox(failed.map(({ text }) => text.trim()).join('\n'), `its root cannot ${needs}`);
}
