// Which Compose files a package uses, and with which variables.
import { parseEnv } from 'node:util';
import type { Package } from '../../package/package';
import { distinctBy } from '../../support/collections';
import { nameOf, parentOf } from '../../support/paths';
import { isVendored } from '../readable-files';
import { effectsOf, shellOf } from '../shell/life-cycle';
import type { Document } from '../shell/values/document';
import { isKnown, UNKNOWN } from '../shell/values/value';
import type { World } from '../shell/walk/world';
import { dockerCommands, type DockerCommand } from './commands';
import type { ComposeFile } from './compose';

const DEFAULT_NAMES = ['compose.yaml', 'compose.yml', 'docker-compose.yaml', 'docker-compose.yml'];
const MOST_FILES = 200;
/** A sed script that names a port or a number, or whose pattern cannot be known. */
const MAY_EDIT_PORTS = /port|\d:|:\d|\d\d|^s.[\ue000-\ue002]/i;

interface Use {
  readonly path: string;
  readonly command?: DockerCommand;
}

function environmentOf({ effect: { environment = new Map(), assignments } }: DockerCommand): Map<string, string> {
  const prefixed = assignments.map(
    ({ value }) => [value.split('=')[0] ?? '', value.slice(value.indexOf('=') + 1)] as const,
  );
  return new Map([...environment, ...prefixed]);
}

function variablesFor({ path, command }: Use, world: World): ComposeFile['variable'] {
  const given = command?.general.get('--env-file');
  const envPath = given && command ? world.resolve(command.effect.cwd, given.value) : `${parentOf(path)}/.env`;
  const content = world.contentAt(envPath);
  const fromFile = new Map<string, unknown>(Object.entries(parseEnv(content?.text ?? '')));
  const exported = command && environmentOf(command);
  const mayBeSetUnseen =
    exported?.has(UNKNOWN) === true ||
    (content ? !isKnown(content.text) : given !== undefined || world.wasWritten(envPath));
  return (name) => {
    const value = exported?.get(name) ?? fromFile.get(name);
    return typeof value === 'string' ? value : mayBeSetUnseen ? UNKNOWN : undefined;
  };
}

function usesOf(command: DockerCommand, world: World): Use[] {
  const { general, effect } = command;
  const flagged = general.all('-f', '--file').map(({ value }) => value);
  const given = flagged.length > 0 ? flagged : (environmentOf(command).get('COMPOSE_FILE')?.split(':') ?? []);
  const named = given.map((name) => (name === '-' ? name : world.resolve(effect.cwd, name)));
  const folder = world.resolve(effect.cwd, general.get('--project-directory')?.value ?? '.');
  const existing = (names: readonly string[]): string[] =>
    names.map((name) => `${folder}/${name}`).filter((path) => world.contentAt(path));
  const overrides = DEFAULT_NAMES.map((name) => name.replace('.', '.override.'));
  const paths = named.length > 0 ? named : [...existing(DEFAULT_NAMES).slice(0, 1), ...existing(overrides)];
  return paths.map((path) => ({ path, command }));
}

export function composeFiles(pkg: Package): ComposeFile[] {
  const world = shellOf(pkg);
  const starts = dockerCommands(pkg).filter(
    ({ tool, verb }) => tool === 'compose' && ['up', 'create', 'start'].includes(verb),
  );
  const contentOf = ({ path, command }: Use): Document | undefined =>
    path === '-' ? command?.effect.stdin : world.contentAt(path);
  const keyOf = (use: Use): string => JSON.stringify(contentOf(use)?.locate(0, 0));
  const used = starts
    .slice(0, MOST_FILES)
    .flatMap((command) => usesOf(command, world))
    .filter(contentOf);
  const lying = [
    ...pkg.tree.files.filter(({ path }) => !isVendored(path)).map(({ path }) => `${world.home}/${path}`),
    ...effectsOf(pkg, 'create').map(({ path }) => path),
  ]
    .filter((path) => DEFAULT_NAMES.includes(nameOf(path)))
    .slice(0, MOST_FILES)
    .map((path): Use => ({ path }))
    .filter(contentOf);
  const all = distinctBy([...used, ...lying], keyOf);
  const edited = new Set(
    effectsOf(pkg, 'edit')
      .filter(({ args, arg }) => args.some(({ value }) => value !== arg.value && MAY_EDIT_PORTS.test(value)))
      .map(({ path }) => path),
  );
  const isOverridden = all.some((use) => /ports: *!(override|reset)/.test(contentOf(use)?.text ?? ''));
  const named = new Set(starts.flatMap(({ options }) => options.operands.map(({ value }) => value)));
  const startsAll = starts.some(({ options }) => options.operands.every(({ value }) => !isKnown(value)));

  return all.flatMap((use) => {
    const content = contentOf(use);
    if (!content) return [];
    // Where Compose is started in a folder that cannot be known, the package's only file must be the one.
    const command = use.command ?? (all.length === 1 ? starts[0] : undefined);
    const runsAsItIs = command?.effect.run.hook !== undefined && !edited.has(use.path) && !isOverridden;
    return {
      content,
      isCertain: (service: string): boolean => runsAsItIs && (startsAll || named.has(service)),
      variable: variablesFor({ ...use, command }, world),
      resolve: (path: string): string => world.resolve(parentOf(use.path) || UNKNOWN, path),
    };
  });
}
