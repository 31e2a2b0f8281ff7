import { elfHeader } from '../../rules/data/sample-files';
import { onStart, postInstall } from '../../rules/data/sample-scripts';
import { both, files, general, register, testRule } from '../helpers/rule-tester';

const [intel, arm] = [elfHeader('x86-64'), elfHeader('arm64')];
const forIntel = (content: Parameters<typeof files>[0], firmware = '4.0') =>
  both(general({ architecture: 'x86-64', firmware }), files(content));

testRule('payload/architecture', {
  finds: {
    'many files, once': [forIntel({ 'bin/a': arm, 'lib/liba.so.1': arm }), 'error', 'bin/a', /arm64.*1 other file/],
    'one among right ones': [forIntel({ 'bin/a': intel, 'bin/b': arm }), 'error', 'bin/b'],
    'a spare that a hook runs': [
      both(forIntel({ 'bin/x64/a': intel, 'bin/arm64/a': arm }), onStart('"$APP/bin/arm64/a" &')),
      'error',
      'arm64/a',
    ],
    'a download for others': [forIntel({ 'www/agent': arm }), 'warning', 'agent'],
    'any, for one processor': [files({ 'bin/a': intel }), 'warning', 'bin/a', /"x86-64"/],
  },
  accepts: {
    spares: forIntel({ 'bin/a': intel, 'bin/a-aarch64': arm, 'other/a': arm }),
    'a vendored tree': forIntel({ 'node_modules/a/b.node': arm }),
    'a cut header': forIntel({ 'bin/a': arm.subarray(0, 10) }),
  },
});

testRule('payload/glibc', {
  finds: {
    'the newest need, once': [
      forIntel({ 'bin/a': elfHeader('x86-64', '2.28'), 'bin/b': elfHeader('x86-64', '2.34') }),
      'warning',
      'bin/b',
      /2\.34.*2\.27/,
    ],
    'ADM 5': [forIntel({ 'bin/a': elfHeader('x86-64', '2.34') }, '5.0'), 'notice', 'bin/a', /2\.31/],
    'what a later ADM has': [forIntel({ 'bin/a': elfHeader('x86-64', '2.28') }), 'warning', 'bin/a', /to "5\.0\.0"/],
    'what no ADM has': [forIntel({ 'bin/a': elfHeader('x86-64', '2.34') }, '4.3'), 'warning', 'bin/a', /may not help/],
    'what an unknown ADM may have': [
      forIntel({ 'bin/a': elfHeader('x86-64', '2.28') }, '4.3'),
      'notice',
      'bin/a',
      /not known/,
    ],
    'ADM 3': [forIntel({ 'bin/a': elfHeader('x86-64', '2.25') }, '3.5'), 'warning', 'bin/a', /2\.22/],
  },
  accepts: {
    'the same version': forIntel({ 'bin/a': elfHeader('x86-64', '2.27') }),
    '2.3, which is older than 2.27': forIntel({ 'bin/a': elfHeader('x86-64', '2.3') }),
    'what the ADM before an unknown one has': forIntel({ 'bin/a': elfHeader('x86-64', '2.27') }, '4.3'),
    'the firmware that the advice names': forIntel({ 'bin/a': elfHeader('x86-64', '2.28') }, '5.0.0'),
    'its own C library': forIntel({ 'bin/a': elfHeader('x86-64', '2.34'), 'lib/libc.so.6': intel }),
  },
});

testRule('payload/broken-link', {
  finds: {
    'a chain, once': [files({ a: { link: 'b' }, b: { link: 'gone' } }), 'warning', 'b', /gone/],
    'a loop, once': [files({ a: { link: 'b' }, b: { link: 'c' }, c: { link: 'a' } }), 'warning', '', /loop/],
    'several, once': [files({ a: { link: 'x' }, b: { link: 'y' } }), 'warning', 'a', /same goes for b/],
    'a link to itself': [files({ a: { link: 'a' } }), 'warning', 'a', /loop/],
    'the build machine': [files({ a: { link: '/home/builder/notes/a' } }), 'warning', 'a', /machine/],
    'a way out': [files({ a: { link: '../../common/a' } }), 'warning', 'a', /out of the package/],
  },
  accepts: {
    'paths of the NAS': files({
      a: { link: '/share/Notes' },
      b: { link: '/usr/local/AppCentral/notes/bin/notesd' },
      c: { link: '.' },
    }),
    'a file that a hook makes': both(files({ a: { link: 'b' } }), postInstall('touch "$APKG_PKG_DIR/b"')),
  },
});

testRule('payload/registered-link', {
  finds: {
    'a misspelt name': [register({ 'symbolic-link': { '/bin': ['notes'] } }), 'warning', 'notes', /"notesd"/],
    'a payload that is not built, once': [
      register({ 'symbolic-link': { '/bin': ['a', 'b'], '/lib': ['c'] } }),
      'warning',
      '"a"',
      /3 files.*lib\/c.*run the build/,
    ],
  },
  accepts: { 'a wildcard': register({ 'symbolic-link': { '/lib': ['*'] } }) },
});

testRule('payload/leftover', {
  finds: {
    'a nested repository, once': [files({ 'lib/a/.git/HEAD': '', 'lib/a/.git/x.bak': '' }), 'warning', 'lib/a/.git'],
    'a backup': [files({ 'bin/a.bak': '' }), 'notice', 'a.bak', /exclude/],
  },
  accepts: {
    'what packing leaves out': files({ '.git/HEAD': '', 'lib/.DS_Store': '' }),
    'an Android app': files({ 'www/notes.apk': 'PK\x03\x04AndroidManifest.xml' }),
  },
});

const pem = (kind: string) => `-----BEGIN ${kind}-----\nbm90IGEgcmVhbCBrZXk=\n-----END ${kind}-----\n`;

testRule('payload/private-key', {
  finds: {
    'with no ending': [files({ 'etc/id': pem('OPENSSH PRIVATE KEY') }), 'warning', 'etc/id'],
    'after a certificate': [files({ 'etc/a.pem': pem('CERTIFICATE') + pem('RSA PRIVATE KEY') }), 'warning', 'a.pem'],
  },
  accepts: {
    'public parts': files({ 'a.pem': pem('CERTIFICATE'), 'a.key': pem('PUBLIC KEY') }),
    "a library's test": files({ 'vendor/a.key': pem('PRIVATE KEY') }),
  },
});
