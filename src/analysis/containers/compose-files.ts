// Which Compose files a package uses, and with which variables.
import { parseEnv } from 'node:util';
import { fact, type Package } from '../../package/package';
import { distinctBy, groupBy } from '../../support/collections';
import { PARSED_FILE_BYTES } from '../../support/limits';
import { nameOf, parentOf } from '../../support/paths';
import { nameAndValue } from '../../support/text';
import { byteSize } from '../../support/wording';
import { isVendored } from '../readable-files';
import { effectsOf, shellOf } from '../shell/life-cycle';
import type { Document } from '../shell/values/document';
import { isKnown, UNKNOWN } from '../shell/values/value';
import type { World } from '../shell/walk/world';
import { noteUnchecked } from '../unchecked';
import { dockerCommands, type DockerCommand } from './commands';
import type { ComposeFile } from './compose';
import type { Setting } from './specs';

const DEFAULT_NAMES = ['compose.yaml', 'compose.yml', 'docker-compose.yaml', 'docker-compose.yml'];
const MOST_FILES = 200;
/** A sed script that names a port or a number, or whose pattern cannot be known. */
const MAY_EDIT_PORTS = /port|\d:|:\d|\d\d|^s.[\ue000-\ue002]/i;

interface Use {
  readonly path: string;
  readonly command?: DockerCommand;
}

function environmentOf({ effect: { environment = new Map(), assignments } }: DockerCommand): Map<string, string> {
  return new Map([...environment, ...assignments.map(({ value }) => nameAndValue(value))]);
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

function filesWithEditedPorts(pkg: Package): Set<string> {
  const edits = effectsOf(pkg, 'edit').filter(({ args, arg }) =>
    args.some(({ value }) => value !== arg.value && MAY_EDIT_PORTS.test(value)),
  );
  return new Set(edits.map(({ path }) => path));
}

const writesByPath = fact((pkg) => groupBy(effectsOf(pkg, 'create'), ({ path }) => path));

/** The files whose lines may not be those that are seen: a script changes them, or adds to them in some cases only. */
function editedFiles(pkg: Package): Set<string> {
  const writes = effectsOf(pkg, 'create');
  const pieces = writes.filter(({ appends, isConditional }) => appends && isConditional);
  const changed = new Set([...effectsOf(pkg, 'edit'), ...pieces].map(({ path }) => path));
  const copies = writes.filter(({ from }) => from !== undefined && changed.has(from));
  return new Set([...changed, ...copies.map(({ path }) => path)]);
}

/** What a file may hold. Where each branch of a script writes its own, all of them count. */
function contentsOf(pkg: Package, { path, command }: Use): Document[] {
  const writes = writesByPath(pkg).get(path) ?? [];
  const choices = writes.every(({ appends, isConditional }) => isConditional && !appends) ? writes : [];
  const last = path === '-' ? command?.effect.stdin : shellOf(pkg).contentAt(path);
  return [last, ...choices.map(({ content }) => content)].filter((content) => content !== undefined);
}

function filesWithDefaultNames(pkg: Package): Use[] {
  const shipped = pkg.tree.files.filter(({ path }) => DEFAULT_NAMES.includes(nameOf(path)) && !isVendored(path));
  const written = effectsOf(pkg, 'create').filter(({ path }) => DEFAULT_NAMES.includes(nameOf(path)));
  const paths = [...shipped.map(({ path }) => `${shellOf(pkg).home}/${path}`), ...written.map(({ path }) => path)];
  return [...new Set(paths)].map((path) => ({ path }));
}

/** The first MOST_FILES of the files that can be read. */
function withContent(pkg: Package, uses: readonly Use[]): (Use & { readonly content: Document })[] {
  const world = shellOf(pkg);
  const readable = uses.flatMap((use) => {
    const contents = contentsOf(pkg, use);
    const entry = world.entryAt(use.path);
    if (contents.length === 0 && entry?.kind === 'file' && entry.size > PARSED_FILE_BYTES) {
      const cause = `This Compose file is past the limit of ${byteSize(PARSED_FILE_BYTES)}`;
      noteUnchecked(pkg.tree, { at: { file: entry.path }, cause, advice: 'Split it.' });
    }
    return contents.map((content) => ({ ...use, content }));
  });
  const distinct = distinctBy(readable, ({ content }) => JSON.stringify(content.locate(0, 0)));
  const beyond = distinct[MOST_FILES];
  if (beyond) {
    const cause = `This Compose file is past the limit of ${MOST_FILES} in one package`;
    noteUnchecked(pkg.tree, { at: beyond.content.locate(0, 1), cause, advice: 'Exclude those that are not used.' });
  }
  return distinct.slice(0, MOST_FILES);
}

/** `unseen` are the files that Compose starts from, and that cannot be read here. */
export function composeFiles(pkg: Package): { files: ComposeFile[]; unseen: Setting[] } {
  const world = shellOf(pkg);
  const starts = dockerCommands(pkg).filter(
    ({ object, verb }) => object === 'compose' && ['up', 'create', 'start'].includes(verb),
  );
  const uses = starts.map((command) => usesOf(command, world));
  const distinctUses = distinctBy(uses.flat(), (use) => (use.path === '-' ? use : use.path));
  const all = withContent(pkg, [...distinctUses, ...filesWithDefaultNames(pkg)]);
  const seen = new Set(all.map(({ path }) => path));
  const unseen = starts.flatMap(({ effect: { program, cwd, run } }, index) => {
    const paths = uses[index]?.map(({ path }) => path) ?? [];
    const where = { at: program.at, isUnused: run.hook === undefined };
    const missing = paths.length > 0 ? paths.filter((path) => !seen.has(path)) : [cwd];
    return missing.map((value): Setting => ({ ...where, kind: 'unread', value }));
  });
  if (all.length === 0) return { files: [], unseen };

  const [edited, reshaped] = [filesWithEditedPorts(pkg), editedFiles(pkg)];
  const isOverridden = all.some(({ content }) => /ports: *!(override|reset)/.test(content.text));
  const named = new Set(starts.flatMap(({ options }) => options.operands.map(({ value }) => value)));
  const startsAll = starts.some(({ options }) => options.operands.every(({ value }) => !isKnown(value)));
  const fileOf = (use: Use, content: Document): ComposeFile => {
    const isRead = use.command?.effect.run.hook !== undefined;
    const runsAsItIs = isRead && !edited.has(use.path) && !isOverridden;
    const resolve = (path: string): string => world.resolve(parentOf(use.path) || UNKNOWN, path);
    return {
      path: use.path,
      content,
      isRead,
      mayBeReshaped: reshaped.has(use.path),
      isCertain: (service) => runsAsItIs && (startsAll || named.has(service)),
      variable: variablesFor(use, world),
      resolve,
      open(name): ComposeFile | undefined {
        const [other] = withContent(pkg, [{ path: resolve(name), command: use.command }]);
        return other && fileOf(other, other.content);
      },
    };
  };
  // Where Compose is started in a folder that cannot be known, the package's only file must be the one.
  const only = all.length === 1 ? starts[0] : undefined;
  const files = all.map(({ path, command = only, content }) => fileOf({ path, command }, content));
  return { files, unseen };
}
