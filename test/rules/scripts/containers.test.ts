import { expect, test } from 'vitest';
import { onStart, postInstall, withDocker } from '../../../rules/data/sample-scripts';
import { uncheckedIn } from '../../../src/analysis/unchecked';
import { containersOf } from '../../../src/analysis/containers';
import { listeners } from '../../../src/analysis/programs';
import { examplePackage } from '../../../src/lint/example';
import type { Example } from '../../../src/lint/rule';
import { each } from '../../helpers/cases';
import { both, files, testRule } from '../../helpers/rule-tester';

const docker = (...lines: string[]) => withDocker(postInstall(...lines));
const service = (...lines: string[]) => ['services:', '  web:', '    image: notes', ...lines, ''].join('\n');
const UP = 'docker compose -f "$APKG_PKG_DIR/compose.yml" up -d';
const compose = (text: string, ...before: string[]) => both(docker(...before, UP), files({ 'compose.yml': text }));
const written = (text: string, ...after: string[]) =>
  docker('cat > /tmp/c.yml <<END', `${text}END`, ...after, 'docker compose -f /tmp/c.yml up -d');
const SHORT = service('    ports: ["39876:80"]', '   restart: always');

testRule('scripts/compose-syntax', {
  finds: {
    'a space too few': [compose(SHORT), 'error', 'restart', /aligned/],
    'a space too few in the first item': [compose(service('    ports:', '     - 1:1', '      - 2:2')), 'error', '1:1'],
    'a space too many': [compose(service('     restart: always')), 'error', 'restart'],
    'a tab': [compose(service('\trestart: always')), 'error', 'restart', /tab/],
    'no space after a dash': [compose(service('    ports:', '      -39876:80')), 'error', '39876', /list/],
    'a key among the services': [compose(service('  restart: always')), 'error', 'restart', /under its service/],
    'a colon in a value': [compose(service('    command: echo a: b')), 'error', 'command', /Quote/],
    "a template of Docker's own": [compose(SHORT.replace('notes', '"{{.Name}}"')), 'error', 'restart'],
    CRLF: [compose(SHORT.replaceAll('\n', '\r\n')), 'error', 'restart'],
    'a here-document': [written(SHORT), 'error', 'restart'],
    'a here-document with unknown values': [written(SHORT.replace('notes', 'notes:$(date)')), 'error', 'restart'],
    'a file that nothing starts': [files({ 'docker-compose.yml': SHORT }), 'warning', 'restart'],
  },
  accepts: {
    'a line that the shell fills in': written(service('$(cat /share/Notes/more)', '      - 39876:80')),
    'a value that may be empty': written(service('    environment: $(cat /share/Notes/anchor)', '      A: b')),
    'a template': compose(service('{% if web %}', '    restart: always', '{% endif %}')),
    'a placeholder on its own line': compose(service('##MORE##', '@PORTS@', '    restart: always')),
    'placeholders for the build': compose(service('    user: @USER@', '    ports: [%PORT%:80]')),
    'a word for a list': compose(service('    ports: __PORTS__')),
    'a file that sed mends': written(SHORT, 'sed -i "s/^   r/    r/" /tmp/c.yml'),
    'pieces of which one is added': written(
      service(),
      'if [ -e /dev/dri ]; then echo "    devices:" >> /tmp/c.yml; else echo "    init: true" >> /tmp/c.yml; fi',
      'if [ -e /dev/dri ]; then echo "      - /dev/dri" >> /tmp/c.yml; fi',
    ),
    'tabs that the shell strips': docker(
      'cat <<-END | docker compose -f - up -d',
      service().replace(/^/gm, '\t') + 'END',
    ),
    'what only the library refuses': compose(service('    command: [', '"a",', ']', '    user: "a"#b')),
    'two documents': compose(`${service()}---\n${service()}`),
  },
});

testRule('scripts/memory-unit', {
  finds: {
    ...each(['docker run -d -m 256 notes', 'docker create --memory=256 notes', 'docker update -m256 notes'], (line) => [
      docker(line),
      'error',
      line,
      /256m/,
    ]),
    'a variable': [docker('RAM=2', 'docker run -d --memory "$RAM" notes'), 'error', '$RAM', /2g/],
    'shared memory': [docker('docker run -d --shm-size 512 notes'), 'warning', '512'],
    Compose: [compose(service('    mem_limit: 512')), 'error', 'mem_limit'],
    "Compose's deploy": [compose(service('    deploy: {resources: {limits: {memory: "512"}}}')), 'error', 'deploy'],
  },
  accepts: each(['-m 256m', '-m 268435456', '-m 0', '-m 1g --memory-swap -1', 'notes -m 64'], (words) =>
    docker(`docker run -d ${words} notes`),
  ),
});

testRule('ports/host-network', {
  finds: {
    'a mapping': [docker('docker run -d --net=host -p 1:1 -p 39876:80 notes'), 'warning', '39876', /port 80 of/],
    'a port mapped to itself': [docker('docker run -d --network host -p 39876:39876 notes'), 'notice', '39876'],
    Compose: [compose(service('    network_mode: host', '    ports: ["39876:80"]')), 'warning', 'ports'],
  },
  accepts: { 'no mapping': docker('docker run -d --network host notes') },
});

const started = (example: Example) => both(example, onStart('docker start notes'));

testRule('config/icon-port', {
  finds: {
    'a container with no ports': [started(docker('docker run -d notes')), 'warning', '39876', /none of the package's/],
    'the two sides swapped': [
      started(docker('docker run -d -p 8080:39876 notes')),
      'warning',
      '39876',
      /Point it at 8080, or publish it with -p 39876:PORT/,
    ],
    'no advice to use a held port': [
      started(docker('docker run -d -p 3306:80 notes')),
      'warning',
      '39876',
      /dead page\. Keep it, and publish it with -p 39876:PORT/,
    ],
    'UDP alone': [started(docker('docker run -d -p 39876:80/udp notes')), 'warning', '39876'],
    Compose: [started(compose(service('    ports: ["39867:80"]'))), 'warning', '39876'],
  },
  accepts: {
    ...each(
      ['-p 39876:80', '-p 39870-39880:70-80', '--network host', '$(cat /share/a)', '-p $(cat /share/a):80'],
      (words) => started(docker(`docker run -d ${words} notes`)),
    ),
    'a daemon beside the container': both(
      docker('docker run -d postgres'),
      onStart('docker start db', '"$APP/bin/notesd" &'),
    ),
    'a Compose file that is fetched': started(docker('docker run -d postgres', 'docker compose -f /share/c.yml up -d')),
    'a container that is made elsewhere': started(docker('docker run --rm notes setup')),
  },
});

const chained = (length: number) =>
  [
    'x-0: &a0 {ports: ["8000:80"]}',
    ...Array.from({ length }, (_, index) => `x-${index + 1}: &a${index + 1} {<<: *a${index}}`),
    service(`    <<: *a${length}`),
  ].join('\n');

testRule('ports/reserved', {
  finds: {
    'a chain of merges': [compose(chained(150)), 'error', '8000'],
    'the first of two files that a script may write': [
      docker(
        'if [ -e /dev/dri ]; then cat > /tmp/c.yml <<END',
        `${service('    ports: [8000:80]')}END`,
        'else cat > /tmp/c.yml <<END',
        `${service()}END`,
        'fi',
        'docker compose -f /tmp/c.yml up -d',
      ),
      'error',
      '8000',
    ],
    'a list of merges': [compose(`x-a: &a {}\n${chained(0).replace('*a0', '[*a, *a0]')}`), 'error', '8000'],
    'an included file': [
      both(compose('include: [web/c.yml]\n'), files({ 'web/c.yml': `include: [../compose.yml]\n${chained(0)}` })),
      'error',
      '8000',
    ],
    'an extended file': [
      both(compose(service('    extends: {file: base.yml, service: web}')), files({ 'base.yml': chained(0) })),
      'warning',
      '8000',
    ],
    "another app's port in two places, once": [
      both(docker('docker run -d -p 28096:80 notes'), { config: { register: { port: [28096] } } }),
      'warning',
      '28096',
      /Jellyfin.*here and on .*post-install\.sh/,
    ],
  },
  accepts: {
    'a merge that the service overrides': compose(`${chained(3)}    ports: ["39876:80"]\n`),
    'a map that merges itself': compose('services:\n  web: &web\n    <<: *web\n'),
    'an anchor that is set again later': compose(`x-a: &p [39876:80]\n${service('    ports: *p')}x-b: &p [8000:80]\n`),
  },
});

test.each([
  ['too long a chain', chained(300), /200 merges/],
  ['a template', service('{% if web %}', '    ports: [8000:80]'), /not plain YAML/],
])('says that %s is not checked', async (_, text, cause) => {
  const pkg = examplePackage(compose(text));
  await containersOf(pkg);
  expect(uncheckedIn(pkg.tree)).toMatchObject([{ at: { file: 'compose.yml' }, cause: expect.stringMatching(cause) }]);
});

test.each(['frpc tcp --local_port 22', 'autossh -p 22 a@b', 'agent --server-port 443 --server-address example.org'])(
  'takes no port that a client connects to for its own: %s',
  (line) => expect(listeners(examplePackage(onStart(`"$APP"/bin/${line} &`)))).toEqual([]),
);

testRule('scripts/option-after-image', {
  finds: each(['-p 39876:80', '--volume=/share/Notes:/data', '--restart always'], (option) => [
    withDocker(postInstall(`docker create notes ${option}`)),
    'warning',
    option,
  ]),
  accepts: each(['-p 80', '-v', 'tunnel -p 39876:80', '--restart 5'], (words) =>
    withDocker(postInstall(`docker run -d -p 39876:80 notes ${words}`)),
  ),
});
