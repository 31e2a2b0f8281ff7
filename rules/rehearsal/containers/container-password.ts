import { canonicalPath } from '../../../src/adm/spelling';
import { fileIn } from '../../../src/analysis/rehearsed/files';
import { isSecretName } from '../../../src/analysis/secrets/secret';
import { hasTrait } from '../../../src/analysis/shell/commands/table';
import type { TracedCommand } from '../../../src/analysis/verdict/commands';
import type { JudgedStep } from '../../../src/analysis/verdict/judge';
import type { Fault, Rule, SampleStep } from '../../../src/lint/rule';
import type { ContainerRecord } from '../../../src/package/docker-record';
import { isWithin } from '../../../src/support/paths';
import { PUBLIC_PACKAGES } from '../../data/authorities';
import { ran } from '../samples';
import { someOf } from '../wording';
import { makesContainer, mentions, placeIn, reachesInside } from './commands';
import { containerApp, create, holding, mounting, notes, REMOVE_ALL } from './samples';
import { upgradeOf, type Upgrade } from './upgrade';

/** These are taken anew at each start. */
const FORGETFUL = /REDIS|VALKEY|(_FILE|TOKEN|AUTH|(API|ACCESS|AUTH)_?KEY)$/i;

interface Change {
  readonly container: ContainerRecord;
  readonly name: string;
  readonly value: string;
}

function changesIn({ before, after }: Upgrade): Change[] {
  return after.containers.flatMap((container) => {
    const old = before.containers.find(({ name }) => name === container.name);
    if (!old || !container.mounts.some(({ isReadOnly }) => !isReadOnly)) return [];
    const oldValues = new Map(Object.entries(old.environment));
    return Object.entries(container.environment)
      .filter(([name]) => isSecretName(name) && !FORGETFUL.test(name))
      .filter(([name, value]) => value !== '' && ![undefined, '', value].includes(oldValues.get(name)))
      .map(([name, value]) => ({ container, name, value }));
  });
}

const asksOutside = (command: TracedCommand): boolean =>
  reachesInside(command) || hasTrait(command.command.name, 'client');

/** Whether a hook looked for a file that the image would have written, as the sign of an earlier install. */
function missesImagesFile({ commands, after }: JudgedStep, { mounts }: ContainerRecord): boolean {
  const folders = mounts.filter(({ kind }) => kind === 'bind').map(({ source }) => canonicalPath(source));
  const paths = commands.flatMap(({ words }) => words.filter((word) => word.startsWith('/') && !word.includes(':')));
  return paths
    .map(canonicalPath)
    .some((path) => !fileIn(after, path) && folders.some((one) => one !== path && isWithin(path, one)));
}

/** On a NAS the old value might have been found, or the app told of the new one. */
function isInDoubt({ steps }: Upgrade, { container, value }: Change): boolean {
  const commands = steps.flatMap((step) => step.commands);
  const firstUse = commands.findIndex(
    (command) => mentions(command, value) || (makesContainer(command) && !asksOutside(command)),
  );
  return (
    commands.some((command, index) => asksOutside(command) && (index < firstUse || mentions(command, value))) ||
    steps.some((step) => missesImagesFile(step, container))
  );
}

const withPassword = (DB_PASSWORD: string): SampleStep => ({
  ...holding({
    containers: [notes({ id: DB_PASSWORD, environment: { DB_PASSWORD }, mounts: mounting('notes-data', '/data') })],
  }),
  trace: [{ ...ran(2), assignments: [`password=${DB_PASSWORD}`] }],
});

const RANDOM = 'head -c 16 /dev/urandom | md5sum | cut -c 1-32';
const CREATE = create('-v notes-data:/data -e DB_PASSWORD="$password"');

export const containerPassword: Rule = {
  id: 'rehearsal/container-password',
  severity: 'warning',
  needs: 'rehearsal',
  summary: 'An upgrade gives a container a new password, while its data stays.',
  why: 'A database takes its password from the environment only when it first makes its files, and a key must match what it has encrypted. With a new one, the app is locked out of its own data.',
  authority: PUBLIC_PACKAGES,
  about: 'command',
  examples: {
    wrong: containerApp([`password=$(${RANDOM})`, CREATE], REMOVE_ALL, {
      'install post-install.sh': withPassword('first'),
      'upgrade post-install.sh': withPassword('second'),
    }),
    right: containerApp(
      [
        'saved=/share/Docker/notes.key',
        `[ -s $saved ] || (umask 077 && ${RANDOM} >$saved)`,
        'password=$(cat $saved)',
        CREATE,
      ],
      REMOVE_ALL,
      { 'install post-install.sh': withPassword('first') },
    ),
  },
  *check(pkg): Iterable<Fault> {
    const upgrade = upgradeOf(pkg);
    const changes = upgrade ? changesIn(upgrade).filter((change) => !isInDoubt(upgrade, change)) : [];
    const [first] = changes;
    const step = upgrade?.steps.find(({ after }) =>
      after.docker.containers.some(({ id }) => id === first?.container.id),
    );
    if (!first || !step) return;
    yield {
      at: placeIn(pkg, step, (command) => mentions(command, first.value) || makesContainer(command), first.value),
      journeys: ['upgrade'],
      problem: `An upgrade changes ${someOf([...new Set(changes.map(({ name }) => name))])} for a container whose data stays, which can lock the app out of that data.`,
      advice: 'Make the value once, keep it in a file on a share, and read it from there.',
    };
  },
};
