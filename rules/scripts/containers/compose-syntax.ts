import { containersOf } from '../../../src/analysis/containers';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import { DOCKER_ENGINE } from '../../data/authorities';
import { postInstall, withDocker } from '../../data/sample-scripts';

const endingIn = (line: string): Example =>
  withDocker({
    files: {
      'compose.yaml': `services:\n  notes:\n    image: example/notes\n    ports: ["39876:80"]\n${line}\n`,
      ...postInstall('docker compose -f "$APKG_PKG_DIR/compose.yaml" up -d').files,
    },
  });

export const composeSyntax: Rule = {
  id: 'scripts/compose-syntax',
  severity: 'error',
  summary: 'Compose cannot read one of its files.',
  why: 'One space too few, or a tab, is enough, and then no container starts. The file may ship, or be written by a here-document. One that no hook gives to Compose is a warning. A template, or a file that a script edits, is not judged.',
  authority: DOCKER_ENGINE,
  installerErrors: [-154],
  examples: { wrong: endingIn('   restart: always'), right: endingIn('    restart: always') },
  async *check(pkg): AsyncIterable<Fault> {
    for (const { at, cause, advice, isCertain } of (await containersOf(pkg)).flaws) {
      yield {
        at,
        severity: isCertain ? 'error' : 'warning',
        problem: `${cause}, so Compose refuses the file and starts no container.`,
        advice,
      };
    }
  },
};
