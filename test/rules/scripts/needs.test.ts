import { onStart, postInstall, sh } from '../../../rules/data/sample-scripts';
import { each } from '../../helpers/cases';
import { both, files, general, testRule } from '../../helpers/rule-tester';

const depending = (app: string, ...lines: string[]) => both(postInstall(...lines), general({ depends: [app] }));

testRule('scripts/undeclared-program', {
  finds: {
    'many uses, once': [postInstall('git clone a /tmp/a', 'git -C /tmp/a pull'), 'warning', 'clone', /Add "git"/],
    'a variable': [
      onStart('PY=/usr/local/bin/python3', '$PY "$APP/a.py" 2>/dev/null &'),
      'warning',
      '$PY',
      /"python3"/,
    ],
    'a version in the name': [postInstall('python3.11 -m venv /tmp/a'), 'warning', 'venv', /"python3"/],
    'the other Python': [depending('python', 'python3 -m venv /tmp/a'), 'warning', 'venv'],
    'an app with a like name': [depending('gitea', 'git init /tmp/a'), 'warning', 'git'],
    'a failure that ends the hook': [postInstall('git init /tmp/a || { echo no; exit 1; }'), 'warning', 'git'],
    'a failure that does not': [postInstall('git init /tmp/a || true'), 'notice', 'git'],
    'jq in a pipeline': [postInstall('A=$(cat /tmp/a | jq .a)'), 'warning', 'jq', /"entware".*install jq/],
    "Entware's folder": [postInstall('/opt/bin/sqlite3 /tmp/a.db .dump'), 'warning', 'sqlite3', /"entware"/],
    "Entware's bash": [postInstall('/opt/bin/bash /tmp/a.sh'), 'warning', 'bash', /"entware"/],
    'opkg, once with what it installs': [postInstall('opkg install jq', 'jq . /tmp/a'), 'warning', 'opkg'],
    "a script's first line": [
      both(onStart('"$APP/bin/notesd" &'), files({ 'bin/notesd': '#!/usr/bin/env python3\n' })),
      'warning',
      'notesd" &',
      /python3/,
    ],
  },
  accepts: {
    'a runtime that is fetched and linked': postInstall(
      'ln -s "$APKG_PKG_DIR"/jre/bin/* /usr/local/bin/',
      'java -version -server',
    ),
    'a dependency with a version': depending('python3(>=3.10)', 'pip3 list'),
    'another Java': depending('openjdk-17', 'java -jar /tmp/a.jar'),
    Entware: depending('entware', 'git init /tmp/a'),
    'the app itself': both(postInstall('mono /tmp/a.exe'), general({ package: 'mono' })),
    'a shipped one': both(postInstall('jq . /tmp/a'), files({ 'bin/x86_64/jq': Buffer.alloc(4) })),
    'a PATH that leads into a payload that is built later': onStart('PATH=$APP/jre/bin:$PATH', 'java -jar a.jar &'),
    'a virtual environment': onStart('. "$APP/venv/bin/activate"', 'python a.py &'),
    ...each(
      [
        'if command -v git; then git init /tmp/a; fi',
        '[ -x /opt/bin/opkg ] && /opt/bin/opkg update',
        'if python3 --version; then python3 -m venv /tmp/a; fi',
        'docker exec notes python3 manage.py',
        'echo git',
      ],
      (line) => postInstall(line),
    ),
  },
});

const DIARY = '/usr/local/AppCentral/diary';

testRule('scripts/undeclared-app', {
  finds: {
    ...each(
      [
        `${DIARY}/CONTROL/start-stop.sh reload`,
        `. ${DIARY}/etc/env`,
        'ln -s "$APKG_REPO_DIR/diary/bin/db" /tmp/db',
        'cd /volume1/.@plugins/AppCentral/diary || exit 1',
      ],
      (line) => [postInstall(line), 'warning', line, /Add "diary"/],
    ),
    'many uses, once': [postInstall(`${DIARY}/a`, `${DIARY}/b`), 'warning', '/a'],
    'a use that may fail': [postInstall(`${DIARY}/a || true`), 'notice', '/a'],
  },
  accepts: {
    'an app that apkg lists': postInstall('if apkg --list | grep -q diary; then /usr/local/AppCentral/diary/bin/a; fi'),
    'a dependency': depending('Diary (>= 1)', `${DIARY}/a`),
    'a test first': postInstall(`[ -d ${DIARY} ] || exit 0`, `${DIARY}/a`),
    'every app': postInstall('for icon in /usr/local/AppCentral/*/CONTROL/icon.png; do cat "$icon"; done'),
    'a slip in its own name, which another rule tells': postInstall('cat /usr/local/AppCentral/note/a'),
    'a removal': postInstall(`rm -f ${DIARY}/plugins/notes`),
  },
});

const onAdm3 = (line: string) => both(postInstall(line), general({ firmware: '3.5' }));

testRule('scripts/busybox-option', {
  finds: {
    ...each(
      [
        'cp -rn /tmp/a /tmp/b',
        '/bin/cp --preserve=mode /tmp/a /tmp/b',
        'grep -oP "\\d+" /tmp/a',
        'grep a /tmp/a --line-buffered',
        'ps -p 1',
        'ps -aux',
        'sed -z s/a/b/ /tmp/a',
        'awk -i inplace 1 /tmp/a',
        'df --output=avail /',
        'fuser -n tcp 80',
      ],
      (line) => [postInstall(line), 'warning', line, /^ADM's BusyBox has no -/],
    ),
    'sed -E on ADM 3': [onAdm3('sed -E s/a/b/ /tmp/a'), 'warning', '-E', /Write -r\. Or set firmware/],
    'sed -i.bak on ADM 3': [onAdm3('sed -i.bak s/a/b/ /tmp/a'), 'warning', '-i', /no -i\.bak.*Copy the file/],
    'a script that no hook runs': [files({ 'CONTROL/old.sh': sh('cp -n /tmp/a /tmp/b') }), 'notice', '-n'],
  },
  accepts: {
    ...each(
      [
        'cp -afT --rec /tmp/a /tmp/b',
        'grep -qxe -P -A3 -m 1 /tmp/a',
        'grep -- -P /tmp/a',
        'grep "-$(cat /tmp/a)" /tmp/b',
        'sed -Ei.bak --expression -z /tmp/a',
        'sed -ie s/a/b/ /tmp/a',
        'awk -F: -v a=-z 1 -z',
        'ps aux; ps -ef; ps -o pid',
        'mount --bind /tmp/a /tmp/b',
        'fuser -k -TERM /tmp/a; fuser -9 -k /tmp/a',
        'crontab -l | crontab -',
        'tar --anything; find / -printf a',
        '/opt/bin/grep -P a /tmp/a',
        'PATH=/opt/bin:$PATH; grep -P a /tmp/a',
      ],
      (line) => postInstall(line),
    ),
    'sed -i on ADM 3': onAdm3('sed -ri -e s/a/b/ /tmp/a'),
  },
});

const BASH = '#!/bin/bash\necho a\n';

testRule('scripts/interpreter', {
  finds: {
    'scripts in bin, once': [files({ 'bin/a.sh': BASH, 'bin/b': BASH }), 'warning', '#!', /1 other script/],
    'a CGI script': [files({ 'webman/a.cgi': '#!/usr/bin/env bash\n' }), 'warning', '#!'],
  },
  accepts: {
    'scripts that are not for the NAS': files({ 'build.sh': BASH, 'doc/a.sh': BASH, 'lib/tool/bin/a': BASH }),
    'a dependency on Entware': both(files({ 'bin/a.sh': BASH }), general({ depends: ['entware'] })),
    'a first line that a hook rewrites': both(
      files({ 'bin/a.sh': BASH }),
      postInstall('for a in "$APKG_PKG_DIR"/bin/*.sh; do sed -i "1s|.*|#!/bin/sh|" "$a"; done'),
    ),
    'a folder that a container mounts': both(
      files({ 'bin/a.sh': BASH }),
      postInstall('docker run -d -v "$APKG_PKG_DIR/bin:/app" debian'),
    ),
  },
});

testRule('scripts/docker-dependency', {
  finds: { 'a failure that ends the hook': [postInstall('docker pull notes || exit 1'), 'warning', 'pull'] },
  accepts: { 'a clean-up': postInstall('docker rm notes 2>/dev/null || true') },
});
