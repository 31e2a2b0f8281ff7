import { describe, expect, it } from 'vitest';
import { footprintOf } from '../../src/analysis/footprint';
import { examplePackage } from '../../src/lint/example';
import type { Example } from '../../src/lint/rule';
import { cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';
import { lacks } from '../helpers/tools';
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
  // A plus marks what was seen.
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
    expect(await listed({ files })).toEqual([
      '+ account notes (user added) :2',
      '+ cron 0 3 * * * /bin/… (as root) :7',
      '+ cron 0 3 * * * /bin/b (as root) :7',
      '+ path /etc/hosts (added to) :3',
      '- path /etc/unseen (written) :4',
      '+ path /etc/… (written) :5',
      '+ path /etc/c (written) :5',
      '+ path /root/keys (written) :',
      '+ path /usr/local/lib/* (written) :',
      '- port 39876 (registered) :28',
      '+ port 39877/tcp (listening) :',
      '+ process httpd as admin :4',
      '+ download http://example.org/….tgz :8',
      '+ download http://example.org/1.2.0.tgz :8',
      '- unknown awk print "key" > "/root/keys" (not followed) :6',
      '- unknown httpd (not followed) :4',
    ]);
  });

  it("is in the command's reports, whatever the settings say", () => {
    const files = { [HOOK]: script('touch /etc/a'), 'asustor-apk.json': '{ "rules": { "paths": "off" } }' };
    const cwd = writePackage(scratch(), { files });
    const report = (format: string) => cli(['rehearse', '--format', format], { cwd }).stdout;
    expect(JSON.parse(report('json')).packages[0].footprint).toContainEqual({
      kind: 'path',
      what: '/etc/a',
      detail: 'written',
      file: HOOK,
      line: 2,
      seen: true,
    });
    expect(report('text')).toMatch(
      /^What \. does to a NAS:\n +path +\/etc\/a \(written\) +CONTROL\/post-install\.sh:2, seen$/m,
    );
  });

  it('leaves out what the earlier version did', async () => {
    const lines = await listed(
      { files: { [HOOK]: script('touch /usr/local/new') } },
      { files: { [HOOK]: script('touch /usr/local/old', '(crontab -l; echo "0 3 * * * a") | crontab -') } },
    );
    expect(lines).toEqual(['+ path /usr/local/new (written) :2', '- port 39876 (registered) :28']);
  });

  it.skipIf(lacks('docker'))("has a container's settings that reading cannot know", async () => {
    const files = {
      [HOOK]: script(
        'MORE=$(echo "--privileged --cap-add=net_admin -v /etc:/a:ro -p 39876:80" | tr x y)',
        'docker run -d $MORE notes:1',
      ),
    };
    expect(await listed({ files, config: { general: { depends: ['docker-ce'] } } })).toEqual([
      '+ privilege --privileged :3',
      '+ privilege --cap-add=NET_ADMIN :3',
      '+ mount /etc (read-only) :3',
      '+ port 39876 (registered, published) :30',
      '+ image notes:1 :3',
      '- app docker-ce :7',
      "- unknown $MORE (a container's settings) :3",
    ]);
  });
});
