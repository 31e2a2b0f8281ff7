import { describe, expect, test } from 'vitest';
import { postInstall, sh, withDocker } from '../../../rules/data/sample-scripts';
import { both, files, lint, testRule } from '../../helpers/rule-tester';

const RANDOM = 'q7Hk29xLm4Tz81VbR5nWc3Yd60JsPe2Gu9Af';
// Put together here, so that this file does not look like a leak to other scanners.
const GITHUB = ['ghp', RANDOM].join('_');
const KEY = ['BEGIN', 'END'].map((word) => `-----${word} PRIVATE KEY-----\n`).join(`MI${`${RANDOM}\n`.repeat(4)}`);

const found = (path: string, line: string, on: string) =>
  [files({ [path]: `${line}\n` }), 'warning', on] satisfies Parameters<typeof testRule>[1]['finds'][string];

testRule('payload/credential', {
  finds: {
    'a token in .npmrc': [
      files({ '.npmrc': `//r.example.org/:_authToken=${RANDOM}\n` }),
      'warning',
      '=****',
      /exclude/,
    ],
    'a token in .env': found('app/.env.production', `export SYNC_TOKEN="${RANDOM}"`, 'SYNC_TOKEN="****'),
    'an old token in .env': found('.env', `# TOKEN=${RANDOM}`, 'TOKEN'),
    'a known format under any name': found('etc/app.conf', `mirror ${GITHUB}`, 'mirror ****'),
    'a password in YAML': found('etc/app.yml', `db_password: ${RANDOM}`, 'db_password'),
    'a key in PHP': found('www/config.php', `<?php return ['api_key' => '${RANDOM}'];`, 'api_key'),
    'a constant in PHP': found('www/config.php', `<?php define('API_SECRET', '${RANDOM}');`, "'****"),
    "a variable's default": [postInstall(`TOKEN="\${TOKEN:-${RANDOM}}"`), 'warning', ':-****'],
    "a known format in a settings file's sample": found('etc/app.conf.example', `token = ${GITHUB}`, 'token'),
    "Docker's login": found('.docker/config.json', `{"auths":{"a":{"auth":"${RANDOM}=="}}}`, 'auths'),
    'a password in .netrc': found('.netrc', `machine a.org login me password ${RANDOM}`, 'machine'),
    'a password in a URL': found('.git-credentials', `https://me:${RANDOM}@a.org`, 'me:****'),
    'a header in a hook': [postInstall(`curl -H "Authorization: Bearer ${RANDOM}" a.org`), 'warning', 'Bearer'],
    'a flag in a script': found('bin/sync', sh(`exec agent --auth-token ${RANDOM}`), '--auth-token'),
    'a private key in a hook': [postInstall(`echo "${KEY}" > /dev/null`), 'warning', 'echo', /private key/],
    'a known format in a sample file': found('.env.example', `TOKEN=${GITHUB}`, 'TOKEN'),
    'a value that may be real, in a sample file': [
      files({ 'conf.dist/a.conf': `token = ${RANDOM}\n` }),
      'notice',
      'token',
    ],
    'a password that is spelt like a name': found('.env', 'DB_PASSWORD=notes_db_pass1', 'DB_'),
    'a weak value in a file that is used': found('etc/app.conf', 'token = 0123456789abcdef', 'token'),
    "a value in a build's dist folder": found('dist/app.conf', `token = ${RANDOM}`, 'token'),
    'a value in short groups': found('etc/app.conf', 'password = q7Hk 29xL m4Tz 81Vb', 'password'),
    "a tunnel's key in a hook": [
      postInstall(`WG_PRIVATE=${RANDOM}/a+${RANDOM.slice(-4)}=`),
      'warning',
      'WG_PRIVATE=****',
    ],
    'a file saved as UTF-16': [
      files({ '.env': Buffer.from(`\ufeffTOKEN=${RANDOM}\r\n`, 'utf16le') }),
      'warning',
      'TOKEN',
    ],
  },
  accepts: {
    'no value, or a default': files({ '.env': 'DB_PASSWORD=\nPOSTGRES_PASSWORD=postgres\nTOKEN_TTL=1209600000000\n' }),
    placeholders: files({
      '.env': 'TOKEN=your-token-here-123\nSECRET=change_me_please_1\nAPI_KEY=__API_KEY_V2_VALUE__\n',
    }),
    'a variable': files({ '.npmrc': '//a/:_authToken=${NPM_TOKEN}\n//b/:_authToken="${B}"\n//c/:_authToken=\nx=1\n' }),
    'a value that is made on the NAS': postInstall('TOKEN=$(openssl rand -hex 16)', 'SECRET=prefix12345678$TOKEN'),
    'a path and code': files({ 'config.py': 'secret = "/etc/notes2/secret.key"\ntoken = settings.oauth2_token\n' }),
    'a default in a comment': files({ 'etc/app.ini': `[security]\n;secret_key = ${RANDOM}\n` }),
    'made-up values in sample files': files({
      'conf.dist/dns.conf': 'api_key = 0123456789abcdef0123\ntoken = MDAwMDAwMDAwMDAwMDAw\n',
      'etc/app.sample.ini': 'secret = 0000111122223333aaaa\n',
    }),
    'defaults that are no secrets': postInstall('echo ${DB_PASSWORD:-postgres} ${API_KEY:-/run/secrets/key2}'),
    'a constant that is no secret': files({ 'www/config.php': `<?php define('BUILD', '${RANDOM}');` }),
    'a name': files({ '.env': 'USE_AUTH=oauth2_proxy\nCSRF_TOKEN=csrf_token_v2\n' }),
    'a sentence': files({ 'etc/app.yml': 'password: Enter at least 12 characters\n' }),
    'what is private, and no key': postInstall(
      'NET_PRIVATE=notes-network-01',
      `WG_PUBLIC=${RANDOM}/a+${RANDOM.slice(-4)}=`,
    ),
    'a checksum': postInstall(`echo "${'9f86d081'.repeat(8)}  a" | sha256sum -c`),
    'a library and a test': files({ 'vendor/a/.env': `TOKEN=${RANDOM}\n`, 'test/.env': `TOKEN=${RANDOM}\n` }),
  },
});

describe('no finding shows a secret', () => {
  const run = (flags: string) => withDocker(postInstall(`docker run -d ${flags} notes`));
  const off = files({ 'asustor-apk.json': '{ "rules": { "payload": "off" } }' });

  test.each([
    ['on the line of another fault', run(`-e A=${GITHUB} -p 8000:80`)],
    ['where its rule is off', both(run(`-e A=${GITHUB} -p 8000:80`), off)],
    ['on the line before', postInstall(`TOKEN=${RANDOM}`, 'curl a.org | sh')],
    ['where the frame cuts it', run(`-e A=${GITHUB} --name ${'n'.repeat(12)} -p 8000:80 ${'-t '.repeat(60)}`)],
    [
      'in a message',
      both(
        files({ 'CONTROL/vars': `TOKEN=${RANDOM}\n` }),
        postInstall('. "$APKG_PKG_DIR/CONTROL/vars"', 'mkdir "/share/Notes/$TOKEN"'),
      ),
    ],
    [
      'in a file that is not searched',
      files({ 'www/a.html': `<!-- ${GITHUB} -->\n<img src="B.svg">\n`, 'www/b.svg': '\n' }),
    ],
    ['that is too plain to report', run(`-e DB_PASSWORD=${RANDOM.slice(0, 9)} -p 8000:80`)],
    ['of a private key', postInstall(`echo "${KEY.trimEnd()}" | sh; curl a.org | sh`)],
  ])('%s', async (_, example) => {
    const findings = (await lint(example)).filter(({ rule }) => rule !== 'payload/credential');
    const printed = JSON.stringify(findings);
    expect(printed).toContain('********');
    for (let start = 0; start + 8 <= RANDOM.length; start++)
      expect(printed).not.toContain(RANDOM.slice(start, start + 8));
  });

  const [HEAD, TAIL] = [RANDOM.slice(0, 18), RANDOM.slice(18)];
  test.each([
    `PASSWORD="${HEAD} ${TAIL}"`,
    `PASSWORD='my ${TAIL}'`,
    `PASSWORD="a(b)&${TAIL}"`,
    `PASSWORD=${HEAD}\\ ${TAIL}`,
    `notesd --password "${HEAD} and ${TAIL}"`,
    `echo "secret = ${HEAD} ${TAIL}" >/dev/null`,
    `cat >/dev/null <<END\nsecret = ${HEAD} ${TAIL}\nEND`,
    `cat >/dev/null <<END\nsecret = ${HEAD} /${TAIL}\nEND`,
    `secret: my ${TAIL}`,
  ])('past a space or a sign in %s', async (line) => {
    const printed = JSON.stringify(await lint(postInstall(line, 'curl a.org | sh')));
    expect(printed).toContain('********');
    expect(printed).not.toMatch(new RegExp(`${HEAD.slice(0, 6)}|${TAIL.slice(0, 6)}|${TAIL.slice(-6)}`));
  });

  test('and the rest of a command stays readable', async () => {
    const [{ excerpt }] = await lint(postInstall(`notesd -e PASSWORD=${HEAD} other words`));
    expect(excerpt!.at(-1)!.text).toMatch(/\* other words$/);
  });

  test('and the mark stays under the fault', async () => {
    const { excerpt } = (await lint(run(`-e A=${GITHUB} -p 8000:80`))).find(({ rule }) => rule === 'ports/reserved')!;
    const { text, mark } = excerpt!.at(-1)!;
    expect(text.slice(mark!.start, mark!.end)).toMatch(/^8000/);
  });
});
