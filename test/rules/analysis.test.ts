import { expect, test } from 'vitest';
import { postInstall, sh, withDocker } from '../../rules/data/sample-scripts';
import { each } from '../helpers/cases';
import { both, brief, files, lint, testRule } from '../helpers/rule-tester';

const TAKES_PORT = 'docker run -d -p 8000:80 notes';
const times = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index));
const nested = (depth: number) =>
  withDocker(
    postInstall(...times(depth, (index) => `if [ -f /tmp/${index} ]; then`), TAKES_PORT, ...times(depth, () => 'fi')),
  );

testRule('analysis/unchecked', {
  finds: {
    'deep nesting': [nested(70), 'warning', 'if', /too deeply/],
    'calls that multiply': [
      postInstall('f0() { :; }', ...times(20, (index) => `f${index + 1}() { f${index}; f${index}; }`), 'f20'),
      'warning',
      'post-install',
      /more work/,
    ],
    'a script too large to parse': [
      both(postInstall('sh "$APKG_PKG_DIR/setup.sh"'), files({ 'setup.sh': sh('#'.repeat(2 ** 21)) })),
      'warning',
      'setup.sh',
      /2 MiB/,
    ],
  },
  accepts: { 'a long log': postInstall(...times(300, (index) => `echo ${index} >> /tmp/log`), 'cat /tmp/log') },
});

test('finds a port under nesting that is within the limit', async () => {
  expect((await lint(nested(40))).map(brief)).toContain('error ports/reserved CONTROL/post-install.sh:42');
});

const LOOPS = each(
  [
    'for step in "$APKG_PKG_DIR"/steps/*.sh; do . "$step"; done',
    'cd "$APKG_PKG_DIR"; for step in ./steps/[0-9]*; do if test -f $step; then $step; fi; done',
    'for step in $(ls "$APKG_PKG_DIR/steps" | sort); do sh "$APKG_PKG_DIR/steps/$step"; done',
    'ls "$APKG_PKG_DIR"/steps/*.sh | while read -r step; do sh "$step"; done',
    'for step in $(find "$APKG_PKG_DIR/steps" -name "*.sh"); do sh "$step"; done',
  ],
  (line) => withDocker(both(postInstall(line), files({ 'steps/1.sh': sh(), 'steps/2.sh': sh(TAKES_PORT) }))),
);

test.each(Object.entries(LOOPS))('follows the scripts of %s', async (_, example) => {
  expect((await lint(example)).map(brief)).toContain('error ports/reserved steps/2.sh:2');
});
