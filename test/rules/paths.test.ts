import { onStart, postInstall, withDocker } from '../../rules/data/sample-scripts';
import { each } from '../helpers/cases';
import { both, files, general, testRule } from '../helpers/rule-tester';

const php = (code: string) => files({ 'www/index.php': `<?php\n${code}\n` });
const python = (code: string) => files({ 'app/main.py': `import os\n${code}\n` });
const js = (code: string) => files({ 'app/main.js': `${code}\n` });
const run = (flags: string) => withDocker(postInstall(`docker run -d ${flags} notes`));

testRule('paths/browse-root', {
  finds: {
    'a CGI script in Python': [
      files({ 'www/list.cgi': '#!/usr/bin/env python3\nimport os\nos.listdir("/")\n' }),
      'warning',
      'listdir',
    ],
    "Python: a path's glob": [files({ 'a.py': 'pathlib.Path("/").glob("*")\n' }), 'warning', 'glob'],
    'PHP: scandir': [php('scandir("/etc");'), 'warning', 'scandir', /\/etc/],
    'PHP: glob': [php("foreach (glob('/*') as $f) echo $f;"), 'warning', 'glob'],
    'PHP: an iterator': [php("new \\RecursiveDirectoryIterator('/volume0');"), 'warning', 'Iterator'],
    'PHP: through a variable': [php("$start = '/';\nopendir($start);"), 'warning', 'opendir'],
    'PHP: through a constant': [php("define('TOP', '/');\nscandir(TOP);"), 'warning', 'scandir'],
    'PHP: a default': [php("$dir = $_GET['dir'] ?? '/';\nscandir($dir);"), 'warning', 'scandir'],
    'PHP: joined to the request': [php("scandir('/' . $_GET['dir']);"), 'warning', 'scandir'],
    'PHP: the request alone': [php("scandir($_GET['dir']);"), 'warning', 'scandir', /request/],
    'PHP: elFinder': [
      php("$o = array('roots' => array(array('driver' => 'LocalFileSystem',\n'path' => '/usr/')));\nnew elFinder($o);"),
      'warning',
      "'path'",
    ],
    'PHP: Tiny File Manager': [php("// Tiny File Manager\n$root_path = '/';"), 'warning', 'root_path'],
    'Python: listdir': [python('print(os.listdir("/"))'), 'warning', 'listdir'],
    'Python: walk, through a variable': [python("TOP = '/'\nfor x in os.walk(TOP): pass"), 'warning', 'walk'],
    'Python: pathlib': [python("list(Path('/').iterdir())"), 'warning', 'iterdir'],
    'Python: a named root, once': [python("BROWSE_ROOT = '/'\nos.listdir(BROWSE_ROOT)"), 'warning', 'BROWSE_ROOT ='],
    'JavaScript: readdir': [js("await fs.promises.readdir('/');"), 'warning', 'readdir'],
    'JavaScript: a template': [js('const top = `/`;\nfs.readdirSync(top);'), 'warning', 'readdir'],
    'JavaScript: a setting': [js("start({ rootDir: '/' });"), 'warning', 'rootDir'],
    YAML: [files({ 'etc/app.yml': 'url: /\nbrowseRoot: /var/lib/x\n' }), 'warning', 'browseRoot'],
    INI: [files({ 'etc/app.ini': '[files]\nroot_dir = /\n' }), 'warning', 'root_dir'],
    "File Browser's settings": [files({ 'etc/filebrowser.json': '{"baseURL": "/", "root": "/"}' }), 'warning', 'root'],
    'settings that a hook writes': [
      postInstall('TOP=/', 'cat > /tmp/app.conf <<END', 'browse_root=$TOP', 'END'),
      'warning',
      'browse_root',
    ],
    'a flag': [onStart('"$APP/bin/notesd" --browse-root=/volume0 &'), 'warning', '--browse-root'],
    'a short flag of a file browser': [onStart('"$APP/bin/filebrowser" -r / &'), 'warning', '-r'],
    "Python's file server": [onStart('python3 -m http.server --directory / 39876 &'), 'warning', '--directory'],
  },
  accepts: {
    'volumes and shares': php(
      "scandir('/volume2/Notes'); scandir('/share'); glob('/volume*'); scandir('/' . 'volume1');",
    ),
    'a search for the volumes': python("volumes = [d for d in os.listdir('/') if d.startswith('volume')]"),
    "a look at the system for the app's own use": python(
      "os.listdir('/proc'); os.listdir('/sys/class/net'); os.listdir('/etc/ssl/certs')",
    ),
    'comments and strings': php("// scandir('/');\necho \"scandir('/')\";"),
    routes: js("app.get('/', list); router({ root: '/', basePath: '/', browsePath: '/browse' }); fs.readdir(dir);"),
    'URLs in settings': files({
      'etc/app.json': '{"url": "/", "root": "/", "base_path": "/", "path": "/"}',
      'etc/a.conf': '# root_dir = /\n',
    }),
    'vendored code': files({ 'www/vendor/a.php': "<?php scandir('/');", 'www/a.min.js': "fs.readdir('/')" }),
    "another program's flag": postInstall('pip install --root / notes'),
  },
});

testRule('paths/system-mount', {
  finds: {
    'the root, read-only': [run('--volume=/:/host:ro'), 'warning', '/:/host'],
    '--mount': [run('--mount type=bind,source=/etc,target=/etc'), 'warning', '--mount'],
    'the system volume': [run('-v /volume0/notes:/data'), 'warning', 'volume0'],
    'a way out by dots': [run('-v /volume1/..:/data'), 'warning', '..'],
    'a misspelt /share': [run('-v /shares/Notes:/data:ro'), 'warning', '/shares', /mean \/share\/Notes\?/],
    'a folder of its own at the root': [run('-v /notes:/data'), 'warning', '/notes', /RAM/],
    'data among temporary files': [run('-v /tmp/notes/db:/db'), 'warning', '/tmp', /RAM/],
    'data in RAM': [run('-v /opt/notes:/data'), 'warning', '/opt', /RAM/],
    Compose: [
      files({
        'compose.yml': 'services:\n  a:\n    volumes:\n      - type: bind\n        source: /\n        target: /host\n',
      }),
      'warning',
      'source',
    ],
  },
  accepts: {
    'the usual mounts': run(
      '-v /share:/shared -v /etc/localtime:/etc/localtime:ro -v /var/run/docker.sock:/var/run/docker.sock -v /usr/builtin/etc/certificate/:/ssl:ro -v /dev/dri:/dev/dri -v cache:/ -v "$APKG_PKG_DIR/etc:/etc" -v /lib/modules:/lib/modules:ro',
    ),
    'a source that cannot be known': run('-v "$DATA/:/data" -v "$(cat /share/x):/y"'),
  },
});

testRule('paths/outside-home', {
  finds: {
    'the system volume, once': [
      postInstall('mkdir -p /volume0/notes', 'touch /volume0/notes/db'),
      'warning',
      'mkdir',
      /volume0/,
    ],
    RAM: [postInstall('echo a > /etc/notes.conf'), 'warning', '/etc', /RAM/],
    'a copy under /usr/local': [
      postInstall('cp "$APKG_PKG_DIR/bin/notesd" /usr/local/bin/'),
      'warning',
      'cp',
      /soft links/,
    ],
    'a link outside /usr/local': [postInstall('ln -s "$APKG_PKG_DIR/bin/notesd" /usr/bin/notesd'), 'warning', 'ln'],
    'an archive unpacked outside': [postInstall('tar -xzf "$APKG_PKG_DIR/a.tgz" -C /opt'), 'warning', 'tar'],
    'a relative path': [postInstall('cd /var/lib', 'mkdir notes'), 'warning', 'mkdir'],
    'a name that is partly known': [postInstall('touch "/srv/$(date +%s)"'), 'warning', 'touch'],
    'a folder that only starts like a volume': [postInstall('mkdir /volumes/notes'), 'warning', 'mkdir'],
    "a file of ADM's, with its backup": [
      onStart('cp /etc/hosts /etc/hosts.orig', 'echo a > /etc/hosts'),
      'warning',
      'echo',
      /ADM's own/,
    ],
    "a patch to ADM's pages": [
      postInstall('sed -i s/a/b/ /usr/builtin/webman/a.js'),
      'warning',
      'sed',
      /ADM's own(?![^]*Keep it)/,
    ],
    'a link that outlasts the app': [
      onStart('ln -sf "$APP/bin/notesd" /usr/builtin/bin/a'),
      'warning',
      'ln',
      /stays behind/,
    ],
    'an edit at each start': [onStart('sed -i s/a/b/ /etc/hosts'), 'notice', 'sed'],
  },
  accepts: {
    'a copy that the upgrade removes again': files({
      'CONTROL/pre-install.sh': 'cp -a /tmp/a /usr/local/AppCentral/notes.bak\n',
      'CONTROL/post-install.sh': 'rm -rf /usr/local/AppCentral/notes.bak\n',
    }),
    'the customary places': postInstall(
      'touch /var/run/a /var/log/a /etc/logrotate.d/a /usr/local/www/notes/a /tmp/a /home/admin/a /volume12/a/b',
      'echo a > /dev/console',
    ),
    'the home by its other name': postInstall(
      'touch /volume1/.@plugins/AppCentral/notes/a "/usr/local/AppCentral/$APKG_PKG_NAME/b"',
    ),
    'a link in RAM that each start makes': both(
      postInstall('ln -s /a /srv/notes/a'),
      onStart('mkdir -p /srv/notes', 'ln -sf /a /srv/notes/a'),
    ),
    'a link, and the folder for it': postInstall(
      'mkdir -p /usr/local/bin',
      'ln -sf "$APKG_PKG_DIR/bin/notesd" /usr/local/bin',
    ),
    'paths that cannot be known': postInstall('mkdir "$DATA/a" "/volume$N/a" "/$(cat /share/v)/a" relative'),
    "Entware's folder": both(postInstall('touch /opt/etc/notes.conf'), general({ depends: ['entware'] })),
    reading: postInstall('cp /etc/hosts /tmp/hosts', 'grep a /etc/passwd'),
  },
});

testRule('paths/data-in-ram', {
  finds: {
    ...each(
      [
        '"$APP/bin/notesd" --state=/var/cache/notes.state &',
        'start-stop-daemon -S -b -x "$APP/bin/notesd" -- -d /var/lib/notes',
        'NOTES_HOME=/tmp/notes "$APP/bin/notesd" &',
        'su -c "notes-db /root/notes.db &" admin',
        'export NOTES_DATA=/srv/notes; "$APP/bin/notesd" &',
        '"$APP/bin/notesd" /shared/Notes &',
      ],
      (line) => [onStart(line), 'warning', line],
    ),
    ...each(['/share/Dokcer/notes', '/share/docker/notes'], (path) => [
      run(`-v ${path}:/data`),
      'warning',
      path,
      /Write \/share\/Docker/,
    ]),
  },
  accepts: {
    'parts of a URL': onStart('"$APP/bin/notesd" --base-path /notes --storage-prefix /files --homepage /index.html &'),
    ...each(
      [
        '--pidfile /tmp/a.pid --log /tmp/a --cache-dir /var/cache/a',
        '--data "$APP/data" --db /share/Notes/a.db',
        '--datadir /usr/share/a --state-dir /var/run/a',
      ],
      (flags) => onStart(`"$APP/bin/notesd" ${flags} &`),
    ),
    'a link to a share': onStart('ln -sfn /share/Notes /var/lib/notes', '"$APP/bin/notesd" --data /var/lib/notes &'),
    'any other share': run('-v /share/Media:/media'),
  },
});

testRule('paths/fixed-volume', {
  finds: {
    'a share, once': [
      run('-v /volume1/Notes/a:/a -v /volume1/Notes/b:/b'),
      'notice',
      'volume1',
      /Write "\/share\/Notes" for/,
    ],
  },
  accepts: { 'a share by its name': run('-v /share/Notes:/a') },
});
