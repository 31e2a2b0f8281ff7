import { expect, test } from 'vitest';
import { onStart, postInstall, sh, withDocker } from '../../rules/data/sample-scripts';
import { both, desktopApp, files, general, lint, register, testRule } from '../helpers/rule-tester';

const docker = (...lines: string[]) => withDocker(postInstall(...lines));
const yaml = (...service: string[]) =>
  ['services:', '  notes:', '    image: notes', ...service.map((line) => `    ${line}`), ''].join('\n');
const compose = (text: string, ...before: string[]) =>
  both(docker(...before, 'docker compose -f "$APKG_PKG_DIR/compose.yml" up -d'), files({ 'compose.yml': text }));

const WEB = yaml('ports: ["8000:80"]');
const fromTemplate = (script: string, template: string) =>
  both(
    docker(`sed '${script}' "$APKG_PKG_DIR/a.in" > /tmp/a.yml`, 'docker compose -f /tmp/a.yml up -d'),
    files({ 'a.in': template }),
  );
const upOnly = (service: string) =>
  both(docker(`docker compose -f "$APKG_PKG_DIR/a.yml" up -d --pull always ${service}`), files({ 'a.yml': WEB }));

testRule('ports/reserved', {
  finds: {
    'an alias': [docker('alias d=/usr/local/bin/docker', 'd run -d -p 22:22 notes'), 'error', '22:22'],
    'a service of a swarm': [docker('docker service create --publish 8001:80 notes'), 'error', '8001:80'],
    'a stack': [
      both(docker('docker stack deploy -c "$APKG_PKG_DIR/a.yml" notes'), files({ 'a.yml': WEB })),
      'error',
      '8000:80',
    ],
    'Compose, by COMPOSE_FILE': [
      both(docker('export COMPOSE_FILE=$APKG_PKG_DIR/a.yml', 'docker compose up -d'), files({ 'a.yml': WEB })),
      'error',
      '8000:80',
    ],
    'Compose, with a default in a default': [compose(yaml('ports: ["${A:-${B:-8000}}:80"]')), 'error', '8000'],
    'Compose, from a template': [fromTemplate('s|@DATA@|/share/Notes|g', WEB), 'error', '8000:80'],
    'Compose, with the port filled in': [
      fromTemplate('s/@A@/b/; s/@PORT@/8000/', yaml('ports: ["@PORT@:80"]')),
      'error',
      '@PORT@',
    ],
    'Compose, in the service that is started': [upOnly('notes'), 'error', '8000:80'],
    'Compose, in a service that may not be started': [upOnly('other'), 'warning', '8000:80'],
    'Compose that sed may have changed': [
      compose(WEB, 'sed -i s/8000/39876/ "$APKG_PKG_DIR/compose.yml"'),
      'warning',
      '8000:80',
    ],
    'Compose that another file overrides': [
      both(
        docker('cd "$APKG_PKG_DIR"', 'docker compose up -d'),
        files({ 'compose.yml': WEB, 'compose.override.yml': yaml('ports: !override ["39876:80"]') }),
      ),
      'warning',
      '8000:80',
    ],
    "a variable set before ADM's library is sourced": [
      docker('P=8000', '. /etc/script/lib/apkg_path.sh', 'docker run -d -p $P:80 notes'),
      'error',
      '$P:80',
    ],
    "a default that the user's settings may replace": [
      docker('P=8000', '. /share/Notes/env', 'docker run -d -p $P:80 notes'),
      'warning',
      '$P:80',
    ],
    'a default that the script wrote and sources': [
      docker('echo P=8000 > /tmp/env', '. /tmp/env', 'docker run -d -p $P:80 notes'),
      'warning',
      '$P:80',
    ],
    'a port that is taken only if it is free': [
      docker('netstat -ltn | grep -q ":80 " || docker run -d -p 80:80 notes'),
      'warning',
      '80:80',
    ],
    'every address, after any flag': [onStart('"$APP/bin/notesd" -l http://0.0.0.0:443/ &'), 'warning', '443'],
    'an app server': [onStart('gunicorn -b 0.0.0.0:8000 app:app &'), 'warning', '8000'],
    'a number': [register({ port: [8000] }), 'error', '8000', /ADM web interface.*28000/],
    'a string': [register({ port: ['445'] }), 'error', '445', /SMB/],
    UDP: [register({ port: ['U161'] }), 'error', 'U161', /SNMP/],
    'both protocols, where one is held': [register({ port: [161] }), 'error', '161', /"T161"/],
    "another app's": [register({ port: [3306] }), 'warning', '3306', /MariaDB/],
    'that of the ACC service': [register({ port: [8888] }), 'warning', '8888', /ACC/],
    'one that can be shared': [register({ port: ['U1900'] }), 'notice', '1900'],
    'one that the icon shares, once': [
      both(register({ port: [8000] }), desktopApp({ port: 8000 })),
      'error',
      '8000',
      /here and on line 18\. .* make the program listen/,
    ],
    "the icon's": [desktopApp({ port: 8001 }), 'warning', '8001'],
    'one from the settings': [
      files({ 'asustor-apk.json': '{"reserved-ports": [{"port": 39876, "service": "Wiki"}]}' }),
      'error',
      '39876',
      /Wiki/,
    ],
    ...Object.fromEntries(
      [
        '-p 80:8080',
        '-p80:8080',
        '-p=80:8080',
        '-dp 80:8080',
        '--publish=80:8080',
        '-p 0.0.0.0:80:8080/tcp',
        '-p [::]:80:8080',
        '-p 79-81:79-81',
        '-e A="b c" --rm -p "80:$INNER"',
        '--publish published=80,target=8080',
        '$OPTIONS -p 80:8080',
      ].map((flags) => [
        `docker run ${flags}`,
        [docker(`docker run ${flags} notes`), 'error', 'docker run', /Port 80 /],
      ]),
    ),
    'docker container create, by its path': [
      docker('/usr/local/bin/docker container create -p 137:137/udp notes'),
      'error',
      '137',
      /NetBIOS/,
    ],
    'Docker found at run time': [docker('DOCKER=$(which docker)', '$DOCKER run -d -p 22:22 notes'), 'error', '22:22'],
    'a default': [docker('docker run -d -p "${WEB:-8000}:80" notes'), 'error', 'WEB', /8000/],
    arithmetic: [docker('WEB=7999', 'docker run -d -p $((WEB + 1)):80 notes'), 'error', 'WEB', /8000/],
    'options gathered in a variable': [
      docker('ARGS="-d"', 'ARGS="$ARGS -p 445:445"', 'docker run $ARGS notes'),
      'error',
      '$ARGS notes',
    ],
    "a function's argument": [
      docker('up() { docker run -d -p "$1:80" notes; }', 'up 39876', 'up 443'),
      'error',
      '$1',
      /443/,
    ],
    'a for list': [docker('for p in 39876 548; do docker run -d -p $p:$p notes; done'), 'error', '$p', /AFP/],
    'a file sourced beside the hook': [
      both(
        docker('. "$(dirname "$0")/ports.conf"', 'docker run -d -p $HTTP notes'),
        files({ 'CONTROL/ports.conf': 'HTTP=80:80\n' }),
      ),
      'error',
      '$HTTP',
    ],
    'a file sourced after cd': [
      both(
        docker('cd "${0%/*}/.." || exit 1', '. ./etc/ports', 'docker run -d -p $HTTP notes'),
        files({ 'etc/ports': 'HTTP=80:80\n' }),
      ),
      'error',
      '$HTTP',
    ],
    'a script that a hook runs': [
      both(docker('sh "$APKG_PKG_DIR/bin/up.sh" 21'), files({ 'bin/up.sh': sh('docker run -d -p "$1":21 notes') })),
      'error',
      '"$1"',
      /FTP/,
    ],
    eval: [docker('CMD="docker run -d -p 80:80 notes"', 'eval "$CMD"'), 'error', 'eval'],
    'the restart branch': [
      withDocker(
        files({
          'CONTROL/start-stop.sh': sh('case $1 in start|stop) ;; restart) docker run -d -p 80:80 notes ;; esac'),
        }),
      ),
      'error',
      '80:80',
    ],
    'a script that no hook runs': [
      withDocker(files({ 'CONTROL/old.sh': sh('docker run -p 80:80 notes') })),
      'warning',
      '80:80',
    ],
    'Compose, unquoted': [compose(yaml('ports:', '  - 22:22')), 'error', '22:22'],
    'Compose, in a flow list': [compose(yaml('ports: ["39876:80", "127.0.0.1:443:443"]')), 'error', '443'],
    'Compose, long': [compose(yaml('ports:', '  - target: 80', '    published: 8000')), 'error', 'published'],
    'Compose, with a default': [compose(yaml('ports:', '  - "${WEB:-80}:80"')), 'error', 'WEB'],
    'Compose, with an exported variable': [
      compose(yaml('ports:', '  - "${WEB}:80"'), 'export WEB=8001'),
      'error',
      'WEB',
      /8001/,
    ],
    'Compose, with .env': [
      both(compose(yaml('ports:', '  - "$WEB:80"')), files({ '.env': 'WEB=8001\n' })),
      'error',
      'WEB',
      /8001/,
    ],
    'Compose, through an anchor': [
      compose(`x-base: &base\n  ports:\n    - 80:80\n${yaml('<<: *base')}`),
      'error',
      '80:80',
    ],
    'Compose, with CRLF and a BOM': [
      compose(`\ufeff${yaml('ports:', '  - 80:80').replaceAll('\n', '\r\n')}`),
      'error',
      '80:80',
    ],
    'Compose, copied to a share': [
      both(
        docker('cp "$APKG_PKG_DIR/c.yml" /share/Docker/compose.yml', 'cd /share/Docker && docker-compose up -d'),
        files({ 'c.yml': yaml('ports: [80:80]') }),
      ),
      'error',
      '80:80',
    ],
    'Compose, by a command that is chosen at run time': [
      both(
        docker(
          'if docker compose version; then C="docker compose"; else C=docker-compose; fi',
          '$C -f "$APKG_PKG_DIR/c.yml" up -d',
        ),
        files({ 'c.yml': yaml('ports: ["80:80"]') }),
      ),
      'error',
      '80:80',
    ],
    'Compose, in a quoted here-document': [
      docker("cat <<'END' > /tmp/c.yml", yaml('ports:', '  - 139:139'), 'END', 'docker compose -f /tmp/c.yml up -d'),
      'error',
      '139:139',
    ],
    'Compose, in a here-document with escapes before it': [
      docker(
        'cat > /tmp/c.yml <<END',
        yaml('command: echo \\$A\\$B\\$C\\$D\\$E\\$F\\$G\\$H\\$I\\$J\\$K\\$L $HOME', 'ports:', '  - 139:139'),
        'END',
        'docker compose -f /tmp/c.yml up -d',
      ),
      'error',
      '139:139',
    ],
    'Compose, in a here-document with tabs': [
      docker(
        'cat > /tmp/c.yml <<-END',
        yaml('ports:', '  - 139:139').replace(/^/gm, '\t'),
        '\tEND',
        'docker compose -f /tmp/c.yml up -d',
      ),
      'error',
      '139:139',
    ],
    'Compose, on standard input': [
      docker('cat <<END | docker compose -f - up -d', yaml('ports:', '  - 139:139'), 'END'),
      'error',
      '139:139',
    ],
    'Compose that nothing starts': [files({ 'docker-compose.yml': yaml('ports: ["80:80"]') }), 'warning', '80:80'],
    ...Object.fromEntries(
      [
        '"$APP/bin/notesd" --port 8000 &',
        '"$APP/bin/notesd" -p 8000 &',
        '"$APP/bin/notesd" --listen=0.0.0.0:8000 &',
        'PORT=8000 node "$APP/app.js" &',
        'python3 -m http.server 8000 &',
        'php -S 0.0.0.0:8000 &',
        'java -Dserver.port=8000 -jar "$APP/a.jar" &',
        'start-stop-daemon -S -b -x "$APP/bin/notesd" -- --http-port 8000',
        'su admin -c "$APP/bin/notesd --port 8000 &"',
      ].map((line) => [line, [onStart(line), 'warning', '8000']]),
    ),
  },
  accepts: {
    'the other protocol': register({ port: [39876, 'U8000', 'T161'] }),
    "an icon for a page on ADM's web server": { config: { 'adm-desktop': { app: { port: 80, url: '/notes/' } } } },
    '8080 and 8443': register({ port: [39876, 8080, 8443] }),
    "an app's own": both(general({ package: 'looksgood' }), register({ port: [39876, 9900] })),
    'fields that IFS divides': docker('P=80:39876', 'IFS=:', 'set -- $P', 'docker run -d -p "$2:$1" notes'),
    'a port that arithmetic raises': docker('P=80', ': $((P += 39796))', 'docker run -d -p $P:80 notes'),
    'a template whose port is replaced': fromTemplate('s/8000/39876/', WEB),
    'a template that a pattern changes': fromTemplate('s/8.*:/39876:/', WEB),
    'a container with its own address': docker(
      'docker network create -d macvlan lan',
      'docker run -d --network lan -p 80:80 notes',
    ),
    'a service with its own address': compose(
      `${yaml('ports: ["80:80"]', 'networks: [lan]')}networks:\n  lan:\n    driver: macvlan\n`,
    ),
    "the container's side": docker('docker run -d -p 39876:80 -p 443 --expose 22 notes'),
    "the image's own arguments": docker('docker run -d notes -p 80:80'),
    "the host's network": docker('docker run -d --network host -p 80:80 notes'),
    "Compose's project name": docker('docker compose -p 80:80 pull'),
    'a port that is chosen at run time': docker(
      'WEB=80',
      'if netstat -ltn | grep -q :80; then WEB=28080; fi',
      'docker run -d -p $WEB:80 notes',
    ),
    'a port that a loop raises': docker(
      'WEB=8000',
      'while nc -z localhost $WEB; do WEB=$((WEB + 1)); done',
      'docker run -d -p $WEB:80 notes',
    ),
    'a port that is read': docker('WEB=80', 'read -r WEB < /share/Notes/port', 'docker run -d -p $WEB:80 notes'),
    'a variable that was local': docker('WEB=39876', 'f() { local WEB=80; }', 'f', 'docker run -d -p $WEB:80 notes'),
    'a variable set in a subshell': docker('WEB=39876', '(WEB=80)', 'docker run -d -p $WEB:80 notes'),
    'a function that is never called': docker('old() { docker run -p 80:80 notes; }'),
    'a Compose default that .env overrides': both(
      compose(yaml('ports: ["${WEB:-80}:80"]')),
      files({ '.env': 'WEB=39876\n' }),
    ),
    'a Compose default that a written .env overrides': compose(
      yaml('ports: ["${WEB:-80}:80"]'),
      'echo "WEB=39876" > "$APKG_PKG_DIR/.env"',
    ),
    'ports that Compose only exposes': compose(yaml('expose: ["80"]', 'ports: ["443"]')),
    "somebody else's port": onStart('"$APP/bin/notesd" --db-port 3306 --upstream=127.0.0.1:8000 --support 22 &'),
    'clients and comments': postInstall(
      '# docker run -p 80:80',
      'echo "-p 22:22"',
      'ssh -p 22 host true',
      'mysql --port=3306',
    ),
  },
});

test('the suggested port is not one that the package has', async () => {
  const [finding] = await lint(register({ port: [39876, 28000, 8000] }));
  expect(finding.advice).toContain('28001');
});

testRule('ports/unregistered', {
  finds: {
    'TCP and UDP as one': [
      docker('docker run -d -p 6881:6881 -p 6881:6881/udp notes'),
      'warning',
      '6881',
      /Add 6881 to register/,
    ],
    'the other protocol': [
      both(docker('docker run -d -p 39876:80/udp notes'), register({ port: ['T39876'] })),
      'warning',
      'udp',
      /"U39876"/,
    ],
    Compose: [compose(yaml('ports: ["39877:80"]')), 'warning', '39877'],
  },
  accepts: {
    loopback: docker('docker run -d -p 127.0.0.1:5432:5432 notes'),
    'an unknown port': docker('docker run -d -p $(cat /share/p):80 notes'),
  },
});

testRule('ports/invalid', {
  finds: { 'a port past the last': [compose(yaml('ports: ["70000:80"]')), 'error', '70000'] },
  accepts: { 'the last port': docker('docker run -d -p 65535:80 notes') },
});
