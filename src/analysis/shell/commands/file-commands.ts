// What the common file commands do to files.
import { groupOfUser } from '../../../adm/accounts';
import { nameOf, parentOf } from '../../../support/paths';
import type { Arg, AttributeChange, Command, Create } from '../effects';
import { INTERPRETERS } from '../script';
import { isKnown, UNKNOWN, WILDCARD } from '../values/value';
import { CWD, emit, UMASK, type Context } from '../walk/context';
import { Options } from './options';
import { sedCall } from './sed';

type Handler = (command: Command, context: Context) => void;
type Attributes = Pick<AttributeChange, 'owner' | 'group' | 'mode'>;

export const pathOf = (context: Context, arg: Arg): string =>
  context.world.resolve(context.scope.value(CWD), arg.value);

export function create(context: Context, arg: Arg, kind: Create['kind'], details: Partial<Create> = {}): void {
  if (arg.value === '' || arg.value === '-') return;
  const mask = context.scope.value(UMASK);
  const umask = /^[0-7]+$/.test(mask) ? parseInt(mask, 8) : undefined;
  emit(context, { type: 'create', path: pathOf(context, arg), arg, kind, user: context.user, umask, ...details });
}

export function needFolder(context: Context, arg: Arg, path = parentOf(pathOf(context, arg))): void {
  if (arg.value !== '' && arg.value !== '-') emit(context, { type: 'need-folder', path, arg });
}

/** Writes a file whose folder must be there. */
function write(context: Context, arg: Arg, details?: Partial<Create>): void {
  needFolder(context, arg);
  create(context, arg, 'file', details);
}

export function use(context: Context, arg: Arg, how: 'read' | 'mention' = 'read'): void {
  if (arg.value !== '' && arg.value !== '-') emit(context, { type: 'use', how, path: pathOf(context, arg), arg });
}

function change(
  context: Context,
  arg: Arg,
  spec: Arg | undefined,
  to: Attributes,
  more: Partial<AttributeChange> = {},
): void {
  if (spec)
    emit(context, { type: 'attributes', path: pathOf(context, arg), arg, spec, recursive: false, ...to, ...more });
}

function attributesIn(command: string, spec: string): Attributes {
  if (command === 'chmod') return { mode: spec };
  if (command === 'chgrp') return { group: spec };
  const [owner = '', group] = spec.split(spec.includes(':') ? ':' : '.');
  // An unknown word may hold both, and "admin:" means the user's own group.
  const implied = group === undefined ? (isKnown(owner) ? undefined : UNKNOWN) : groupOfUser(owner);
  return { owner: owner === '' ? undefined : owner, group: group === undefined || group === '' ? implied : group };
}

function changeAttributes(
  name: string,
  args: readonly Arg[],
  context: Context,
  more: Partial<AttributeChange> = {},
): void {
  const isOption = ({ value }: Arg): boolean => /^(--|-[RLHPcfhv]+$)/.test(value);
  const options = new Options(args.filter(isOption), '--reference');
  const operands = args.filter((arg) => !isOption(arg));
  const reference = options.get('--reference');
  const spec = reference ? { ...reference, value: UNKNOWN } : operands.shift();
  const recursive = options.has('-R', '--recursive');
  for (const arg of operands) change(context, arg, spec, attributesIn(name, spec?.value ?? ''), { recursive, ...more });
}

/** Where each source lands: at the destination, or under it where that is a folder. */
function landings(
  options: Options,
  context: Context,
  isExact = options.has('-T'),
): { source: Arg; arg: Arg; path: string }[] {
  const folder = options.get('-t', '--target-directory');
  const arg = folder ?? options.operands.at(-1);
  const sources = folder ? options.operands : options.operands.slice(0, -1);
  if (!arg) return [];
  const path = pathOf(context, arg);
  const looksLikeFolder = folder !== undefined || sources.length > 1 || /(^|\/)\.?$|\.d$/.test(arg.value);
  return sources.map((source) => {
    const isInto = looksLikeFolder || source.value.includes(WILDCARD) || context.world.isFolder(path);
    const name = nameOf(source.value.replace(/\/$/, ''));
    return { source, arg, path: isInto && !isExact ? context.world.resolve(path, `./${name}`) : path };
  });
}

const copy: Handler = ({ name, args }, context) => {
  const options = new Options(args, '-t --target-directory -S --exclude --include --chown --chmod');
  if (options.has('-s') && name === 'cp') return;
  const keepsAttributes = name !== 'cp' || options.has('-a', '-p', '--archive', '--preserve');
  const keepsExisting = options.has('-n', '-i', '-u', '--no-clobber', '--update', '--ignore-existing');
  for (const { source, arg, path } of landings(options, context)) {
    if (name === 'rsync' && arg.value.includes(':')) continue;
    const from = pathOf(context, source);
    const isContents = name === 'rsync' && source.value.endsWith('/');
    const kind = context.world.isFolder(from) ? 'folder' : 'file';
    use(context, source);
    // A lone folder may become the destination, which then need not exist.
    const mayBeFolder = name === 'mv' || options.has('-r', '-R', '-a', '--recursive', '--archive');
    const mayMakeIt = name === 'rsync' || (mayBeFolder && options.operands.length === 2 && isKnown(source.value));
    needFolder(context, arg, parentOf(mayMakeIt ? pathOf(context, arg) : path));
    create(context, arg, kind, {
      path: isContents ? pathOf(context, arg) : path,
      from,
      keepsAttributes,
      keepsExisting,
    });
    if (name === 'mv') emit(context, { type: 'remove', path: from, arg: source, recursive: false });
    const [owners, mode] = [options.get('--chown'), options.get('--chmod')];
    change(context, arg, owners, attributesIn('chown', owners?.value ?? ''), { recursive: true });
    change(context, arg, mode, { mode: mode?.value }, { recursive: true });
  }
};

const install: Handler = ({ args }, context) => {
  const options = new Options(args, '-o -g -m -t --owner --group --mode --target-directory');
  const [owner, group, mode] = [
    options.get('-o', '--owner'),
    options.get('-g', '--group'),
    options.get('-m', '--mode'),
  ];
  const made = options.has('-d', '--directory')
    ? options.operands.map((arg) => ({ source: undefined, arg, path: pathOf(context, arg) }))
    : landings(options, context);
  for (const { source, arg, path } of made) {
    if (source) use(context, source);
    create(context, arg, source ? 'file' : 'folder', { path, from: source && pathOf(context, source) });
    change(context, arg, owner, { owner: owner?.value }, { path });
    change(context, arg, group, { group: group?.value }, { path });
    change(context, arg, mode ?? arg, { mode: mode?.value ?? '755' }, { path });
  }
};

const link: Handler = ({ args }, context) => {
  const options = new Options(args, '-t --target-directory -S');
  for (const { source, arg, path } of landings(options, context, options.has('-T', '-n'))) {
    const target = context.world.resolve(parentOf(path), source.value);
    emit(context, { type: 'use', how: 'read', path: target, arg: source });
    needFolder(context, arg, parentOf(path));
    emit(context, { type: 'link', path, arg, target, isForced: options.has('-f', '--force') });
  }
};

const find: Handler = ({ args }, context) => {
  const values = args.map(({ value }) => value);
  const firstTest = values.findIndex((value) => /^[-!(]/.test(value));
  const roots = firstTest < 0 ? args : args.slice(0, firstTest);
  for (const root of roots) use(context, root, 'mention');
  const firstAction = values.findIndex((value) => /^-exec(dir)?$/.test(value));
  for (const arg of firstAction < 0 ? [] : args.slice(firstAction + 2))
    if (arg.value.startsWith('/')) use(context, { ...arg, value: arg.value.replaceAll('{}', UNKNOWN) }, 'mention');
  const only = ({ d: 'folder', f: 'file' } as const)[
    values.includes('-type') ? (values[values.indexOf('-type') + 1] ?? '') : ''
  ];
  values.forEach((value, index) => {
    const [name = '', ...rest] = value === '-exec' ? values.slice(index + 1, index + 6) : [];
    if (!['chmod', 'chown', 'chgrp'].includes(name) || !rest.includes('{}')) return;
    const spec = args.slice(index + 2, index + 2 + rest.indexOf('{}'));
    changeAttributes(name, [...spec, ...roots], context, { recursive: true, only });
  });
};

/** The working folder, where a command writes unless it is told otherwise. */
const here = ({ at }: Arg): Arg => ({ value: '.', at });

function edit(context: Context, arg: Arg, args: readonly Arg[]): void {
  emit(context, { type: 'edit', path: pathOf(context, arg), arg, args });
}

const sed: Handler = ({ args }, context) => {
  const { files, isInPlace } = sedCall(args);
  for (const file of files) {
    use(context, file);
    if (isInPlace) edit(context, file, args);
  }
};

const tar: Handler = ({ args, program }, context) => {
  const dashed = args.map((arg, index) =>
    index === 0 && !arg.value.startsWith('-') ? { ...arg, value: `-${arg.value}` } : arg,
  );
  const options = new Options(dashed, '-f -C --file --directory --exclude');
  const archive = options.get('-f', '--file');
  if (options.has('-c', '--create')) {
    const folder = options.get('-C', '--directory');
    const sources = options.operands.map(({ value }) =>
      context.world.resolve(folder ? pathOf(context, folder) : context.scope.value(CWD), value),
    );
    for (const from of sources) {
      if (archive && archive.value !== '-') create(context, archive, 'file', { from });
      emit(context, { type: 'use', how: 'mention', path: from, arg: folder ?? program });
    }
    return;
  }
  if (archive) use(context, archive);
  if (options.has('-x', '--extract')) {
    const folder = options.get('-C', '--directory');
    if (folder) needFolder(context, folder, pathOf(context, folder));
    edit(context, folder ?? here(program), args);
  }
};

const wget: Handler = ({ args, program }, context) => {
  const options = new Options(args, '-o -P -T -t -U -O --output-document --directory-prefix');
  const output = options.get('-O', '--output-document');
  if (output) write(context, output);
  else if (!options.has('--spider')) edit(context, options.get('-P', '--directory-prefix') ?? here(program), args);
};

const curl: Handler = ({ args, program }, context) => {
  const options = new Options(args, '-H -d -u -X -A -w -m -o --output');
  for (const arg of options.all('-o', '--output')) {
    if (!options.has('--create-dirs')) needFolder(context, arg);
    create(context, arg, 'file');
  }
  if (options.has('-O', '--remote-name')) edit(context, here(program), args);
};

const remove: Handler = ({ args }, context) => {
  const options = new Options(args);
  const recursive = options.has('-r', '-R', '--recursive');
  for (const arg of options.operands)
    if (arg.value !== '') emit(context, { type: 'remove', path: pathOf(context, arg), arg, recursive });
};

const HANDLERS: Readonly<Record<string, Handler>> = {
  mkdir({ args }, context) {
    const options = new Options(args, '-m --mode');
    const mode = options.get('-m', '--mode');
    for (const arg of options.operands) {
      if (!options.has('-p', '--parents')) needFolder(context, arg);
      create(context, arg, 'folder');
      change(context, arg, mode, { mode: mode?.value });
    }
  },
  touch({ args }, context) {
    const options = new Options(args, '-d -r -t');
    if (!options.has('-c')) for (const arg of options.operands) write(context, arg, { appends: true });
  },
  tee({ args, stdin }, context) {
    const options = new Options(args);
    for (const arg of options.operands) write(context, arg, { content: stdin, appends: options.has('-a', '--append') });
  },
  dd({ args }, context) {
    for (const arg of args) if (arg.value.startsWith('of=')) write(context, { ...arg, value: arg.value.slice(3) });
  },
  truncate({ args }, context) {
    for (const arg of new Options(args, '-s').operands) create(context, arg, 'file', { appends: true });
  },
  unzip({ args, program }, context) {
    const options = new Options(args, '-d -x');
    for (const archive of options.operands.slice(0, 1)) use(context, archive);
    if (!options.has('-l', '-p', '-t')) edit(context, options.get('-d') ?? here(program), args);
  },
  dos2unix({ args }, context) {
    for (const arg of new Options(args).operands) edit(context, arg, args);
  },
  cat({ args }, context) {
    for (const arg of new Options(args).operands) use(context, arg);
  },
  chmod: ({ name, args }, context) => changeAttributes(name, args, context),
  chown: ({ name, args }, context) => changeAttributes(name, args, context),
  chgrp: ({ name, args }, context) => changeAttributes(name, args, context),
  cp: copy,
  mv: copy,
  rsync: copy,
  ln: link,
  rm: remove,
  unlink: remove,
  wget,
  curl,
  install,
  find,
  sed,
  tar,
};

/** The program that python, node or their like is told to run. */
function interpretedBy({ name, args }: Command): Arg | undefined {
  const first = INTERPRETERS.test(name) ? args.find(({ value }) => !value.startsWith('-')) : undefined;
  return first && /^\S+\.(py|[cm]?js|php|pl|rb|jar|dll|exe)$/i.test(first.value) ? first : undefined;
}

/** The folder that a command fills with code: a clone, or a virtual environment. */
function folderFilledBy({ name, args }: Command): Arg | undefined {
  const { operands } = new Options(args, '-b --branch --depth -c -p --python --prompt');
  const [verb, second, third] = operands;
  if (name === 'git') return verb?.value === 'clone' ? third : undefined;
  if (name === 'virtualenv') return verb;
  return name.startsWith('python') && /^(venv|virtualenv)$/.test(verb?.value ?? '') ? second : undefined;
}

/** Their words are text or the names of processes, even where they look like paths. */
const TAKES_NO_FILES = /^(echo|printf|logger|syslog|killall|pkill|pgrep|pidof)$/;

/** Records what a command does to files. Of a command that is not known, only that it mentions them. */
export function recordFileEffects(command: Command, context: Context): void {
  const handler = Object.hasOwn(HANDLERS, command.name) ? HANDLERS[command.name] : undefined;
  if (handler && !context.world.entryAt(command.path ?? '')) {
    handler(command, context);
  } else if (!TAKES_NO_FILES.test(command.name)) {
    const script = interpretedBy(command);
    if (script) use(context, script);
    const filled = folderFilledBy(command);
    if (filled) edit(context, filled, command.args);
    const pattern = command.name.endsWith('grep') ? new Options(command.args, '-A -B -C -m').operands[0] : undefined;
    for (const arg of command.args.filter((one) => one !== script && one !== pattern)) {
      // Of --flag=PATH and of a mount's PATH:TARGET, the path alone.
      const value = arg.value.replace(/^-[\w.-]+=|:.*/gs, '');
      if (value.includes('/')) use(context, { ...arg, value }, 'mention');
    }
  }
}
