import { describe, expect, it } from 'vitest';
import { footprintOf } from '../../src/analysis/footprint';
import { examplePackage } from '../../src/lint/example';
import type { Example } from '../../src/lint/rule';
import { hasTools } from '../helpers/tools';
import { lacksSandbox, recordOf } from './support';

const script = (...lines: string[]) => ['#!/bin/sh', ...lines, ''].join('\n');
const HOOK = 'CONTROL/post-install.sh';

async function listed(example: Example, earlier?: Example) {
  const rehearsal = await recordOf(example, {}, earlier);
  const items = await footprintOf({
    ...examplePackage(example),
    rehearsal,
    earlier: earlier && examplePackage(earlier),
  });
  return items.map(
    ({ kind, what, detail, seen, line }) =>
      `${seen ? '+' : '-'} ${kind} ${what}${detail ? ` (${detail})` : ''} :${line ?? ''}`,
  );
}

describe.skipIf(await lacksSandbox())('what a rehearsal adds', { timeout: 180_000 }, () => {
  it('marks what ran, and adds what only running shows', async () => {
    const files = {
      [HOOK]: script(
        'adduser -D -H notes',
        'echo a >> /etc/hosts',
        '[ -f /etc/never ] && touch /etc/unseen',
        'touch "/etc/$(echo b | tr b c)"',
        'awk \'BEGIN { print "key" > "/root/keys"; for (i = 0; i < 20; i++) print "" > ("/usr/local/lib/" i) }\'',
        '(crontab -l; echo "0 3 * * * /bin/$(echo a | tr a b)") | crontab -',
        'wget -q -O /tmp/a "http://example.org/$APKG_PKG_VER.tgz" || true',
      ),
      'CONTROL/start-stop.sh': script(
        'PORT=$(expr 39870 + 7)',
        'case "$1" in',
        'start) start-stop-daemon -S -b -m -p /var/run/notes.pid -c admin -x /bin/busybox -- httpd -f -p "$PORT" ;;',
        'stop) start-stop-daemon -K -p /var/run/notes.pid ;;',
        'esac',
      ),
    };
    expect(await listed({ files })).toEqual([]);
  });

  it('leaves out what the earlier version did', async () => {
    const lines = await listed(
      { files: { [HOOK]: script('touch /usr/local/new') } },
      { files: { [HOOK]: script('touch /usr/local/old', '(crontab -l; echo "0 3 * * * a") | crontab -') } },
    );
    expect(lines).toEqual(['+ path /usr/local/new (written) :2', '- port 39876 (registered) :28']);
  });

  it.skipIf(!hasTools('docker'))("has a container's settings that reading cannot know", async () => {
    const files = {
      [HOOK]: script(
        'MORE=$(echo "--privileged --cap-add=net_admin -v /etc:/a:ro -p 39876:80" | tr x y)',
        'docker run -d $MORE notes:1',
      ),
    };
    expect(await listed({ files, config: { general: { depends: ['docker-ce'] } } })).toEqual([]);
  });
});
