import { onStart, postInstall, sh } from '../../rules/data/sample-scripts';
import { exampleConfig } from '../../src/lint/example';
import { drawIcon } from '../../src/support/draw-icon';
import { both, desktopApp, files, general, register, testRule } from '../helpers/rule-tester';

const respelt = (from: string, to: string) => files({ 'CONTROL/config.json': exampleConfig().replace(from, to) });

testRule('case/control-folder', {
  finds: {
    'the config in the wrong one of two': [
      files({ 'CONTROL/config.json': null, 'control/config.json': exampleConfig() }),
      'error',
      'control',
      /Move/,
    ],
  },
  accepts: {
    'a payload folder called control': files({ 'lib/control/config.json': '{}', 'control/config.json': '{}' }),
  },
});

testRule('case/control-file', {
  finds: {
    'the config': [
      files({ 'CONTROL/config.json': null, 'CONTROL/Config.JSON': exampleConfig() }),
      'error',
      'Config.JSON',
    ],
    'the icon': [files({ 'CONTROL/icon.png': null, 'CONTROL/Icon.png': drawIcon(90) }), 'error', 'Icon.png'],
    'a hook of the later guide': [files({ 'CONTROL/Pre-Snapshot-Restore.sh': sh() }), 'error', 'Pre-Snap'],
    'the licence folder': [files({ 'CONTROL/License/en-US.txt': 'MIT' }), 'error', 'License'],
  },
  accepts: { 'a LICENSE file, and other extras': files({ 'CONTROL/LICENSE': 'MIT', 'CONTROL/README.md': '' }) },
});

testRule('case/www', {
  finds: { 'a web app': [both(desktopApp({ type: 'webserver' }), files({ 'Www/a.html': '' })), 'error', 'Www'] },
  accepts: { 'another type of app': files({ 'WWW/a.html': '' }) },
});

testRule('case/key', {
  finds: {
    'a section': [respelt('"general"', '"General"'), 'error', 'General', /"general"/],
    'a required key': [respelt('"version"', '"VERSION"'), 'error', 'VERSION'],
    'a nested key': [respelt('start-order', 'Start-Order'), 'error', 'Start-Order'],
    'a key in a list': [register({ 'share-folder': [{ Name: 'Notes' }] }), 'error', 'Name'],
    'a folder of symbolic-link': [register({ 'symbolic-link': { '/Bin': ['notesd'] } }), 'error', '/Bin'],
    'a key that no guide fixes': [desktopApp({ langtag: 'A' }), 'warning', 'langtag', /langTag/],
  },
  accepts: { 'a twin beside the right key': general({ Version: '2' }) },
});

testRule('case/value', {
  finds: {
    architecture: [general({ architecture: 'X86-64' }), 'error', 'X86-64', /"x86-64"/],
    protocol: [desktopApp({ protocol: 'HTTP' }), 'error', 'HTTP'],
    language: [general({ 'default-lang': 'en-us' }), 'error', 'en-us', /en-US/],
    service: [register({ prerequisites: { 'enable-service': ['Samba'] } }), 'error', 'Samba'],
    group: [respelt('"users"', '"Users"'), 'error', 'Users'],
    flag: [desktopApp({ 'session-id': 'True' }), 'error', 'True'],
    'the letter of a port': [register({ port: ['t39876'] }), 'error', 't39876', /T39876/],
  },
  accepts: { 'free text': general({ package: 'MyNotes', name: 'NOTES' }) },
});

testRule('case/variable', {
  finds: {
    'in braces': [postInstall('echo "${Apkg_Pkg_Dir}/a"'), 'warning', 'Apkg', /APKG_PKG_DIR/],
    'in a here-document': [postInstall('cat <<END', '$as_nas_model', 'END'), 'warning', 'as_nas'],
  },
  accepts: {
    "the author's own": postInstall('apkg_pkg_dir=/share/Notes', 'echo "$apkg_pkg_dir"'),
    'single quotes': postInstall("echo '$apkg_pkg_dir'"),
  },
});

testRule('case/script-path', {
  finds: {
    'a folder': [postInstall('"$APKG_PKG_DIR/Bin/notesd"'), 'error', 'Bin', /bin\/notesd/],
    'a sourced file': [
      both(postInstall('. "$(dirname "$0")/Common.sh"'), files({ 'CONTROL/common.sh': sh() })),
      'error',
      'Common',
    ],
    'after cd': [postInstall('cd "$APKG_PKG_DIR"', 'chmod +x bin/NotesD'), 'error', 'NotesD'],
    'the source of a copy': [postInstall('cp "$APKG_PKG_DIR/bin/Notesd" /tmp'), 'error', 'Notesd'],
    'the target of a link': [postInstall('ln -s "$APKG_PKG_DIR/bin/Notesd" /usr/local/bin/notesd'), 'error', 'Notesd'],
    'a daemon': [onStart('start-stop-daemon -S -b -x "$APP/bin/NotesD"'), 'error', 'NotesD'],
    'a path of the old version': [
      files({ 'CONTROL/pre-install.sh': sh('cp "$APKG_PKG_DIR/Bin/notesd" "$APKG_TEMP_DIR"') }),
      'warning',
      'Bin',
    ],
    "an interpreter's script": [
      both(onStart('python3 "$APP/Main.py" &'), files({ 'main.py': '' })),
      'error',
      'Main.py',
    ],
    "the package's name": [
      postInstall('/usr/local/AppCentral/Notes/bin/notesd'),
      'error',
      'Notes',
      /AppCentral\/notes/,
    ],
    AppCentral: [postInstall('/usr/local/appcentral/notes/bin/notesd'), 'error', 'appcentral'],
    'a share': [
      both(postInstall('cat /share/notes/a'), register({ 'share-folder': [{ name: 'Notes' }] })),
      'warning',
      'notes',
      /\/share\/Notes\/a/,
    ],
    'a path that is tested first': [
      postInstall('if [ -x "$APKG_PKG_DIR/bin/NotesD" ]; then', '"$APKG_PKG_DIR/bin/NotesD" -v', 'fi'),
      'warning',
      '-v',
    ],
    'an argument': [postInstall('tool --config="$APKG_PKG_DIR/BIN/notesd"'), 'warning', 'BIN'],
  },
  accepts: {
    'a file that is fetched later': postInstall('"$APKG_PKG_DIR/bin/Other"'),
    'a rename to the right name': postInstall(
      '[ -d "$APKG_PKG_DIR/Bin" ] && mv "$APKG_PKG_DIR/Bin" "$APKG_PKG_DIR/bin"',
    ),
    'a twin that the script makes': postInstall(
      'ln -s notesd "$APKG_PKG_DIR/bin/NotesD"',
      '"$APKG_PKG_DIR/bin/NotesD"',
    ),
    'a twin that may be unpacked': postInstall('tar xf /tmp/a.tar -C "$APKG_PKG_DIR"', '"$APKG_PKG_DIR/bin/NotesD"'),
    'a message': postInstall('echo "$APKG_PKG_DIR/bin/NotesD"'),
  },
});

testRule('case/link', {
  finds: {
    'a soft link': [files({ 'lib/run': { link: '../Bin/notesd' } }), 'error', 'lib/run', /\.\.\/bin\/notesd/],
    'a soft link by the full path': [
      files({ run: { link: '/usr/local/AppCentral/notes/bin/NotesD' } }),
      'error',
      'run',
    ],
    'a folder with no slash': [register({ 'symbolic-link': { bin: ['NOTESD'] } }), 'error', 'NOTESD'],
  },
  accepts: { 'a link to a twin that is there': files({ 'lib/a': '', 'lib/A': '', 'lib/b': { link: 'A' } }) },
});

testRule('case/twins', {
  finds: {
    'two folders, once': [files({ 'lib/a/x': '', 'Lib/a/x': '' }), 'warning', 'lib', /Lib/],
    'a library with many, once': [
      files({ 'lib/a/x': '', 'lib/a/X': '', 'lib/b/y': '', 'lib/b/Y': '' }),
      'warning',
      'lib/a/x',
      /lib\/b\/y/,
    ],
    'two spellings of an accent': [files({ 'caf\u00e9': '', 'cafe\u0301': '' }), 'warning', 'caf', /Unicode/],
  },
  accepts: {
    'names in different folders': files({ 'a/X': '', 'b/x': '' }),
    terminfo: files({ 'share/terminfo/a/x': '', 'share/terminfo/A/x': '' }),
  },
});

const site = (path: string, text: string) => files({ [path]: text, 'www/img/logo.svg': '', 'www/lib/db.php': '' });

testRule('case/web-reference', {
  finds: {
    'an attribute with a query': [
      site('www/a.html', '<p>\n<a class=x HREF=IMG/logo.svg?v=1>'),
      'warning',
      'IMG',
      /"img\/logo\.svg"/,
    ],
    "a path from the site's root": [site('www/a.html', '<img src="/notes/img/Logo.svg">'), 'warning', 'Logo'],
    'an encoded accent': [
      files({ 'www/a.html': '<img src="caf%C3%A9.svg">', 'www/cafe\u0301.svg': '' }),
      'warning',
      'caf',
      /Unicode.*cafe%CC%81/,
    ],
    CSS: [site('www/css/a.css', 'a { background: url("../img/Logo.svg") }'), 'warning', 'Logo'],
    'an include': [site('www/a.php', "<?php\nrequire_once __DIR__ . '/lib/DB.php';"), 'warning', 'DB.php'],
  },
  accepts: {
    'other sites, comments and missing files': site(
      'www/a.html',
      '<img src="https://example.org/img/Logo.svg"><!-- <img src="img/Logo.svg"> --><img src="none.png">',
    ),
    'a comment in PHP': site('www/a.php', "<?php\n// require 'lib/DB.php';"),
  },
});
