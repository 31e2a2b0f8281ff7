// What the common commands do to files.
import { groupOfUser } from '../../../adm/accounts';
import { nameOf, parentOf } from '../../../support/paths';
import { valuesOf, type Arg, type AttributeChange } from '../effects';
import { isKnown, knownStart, UNKNOWN, WILDCARD } from '../values/value';
import { Options } from './options';
import type { Handler, Recorder } from './recorder';
import { sedCall } from './sed';

type Attributes = Pick<AttributeChange, 'owner' | 'group' | 'mode'>;

function change(to: Recorder, arg: Arg, spec: Arg | undefined, details: Partial<AttributeChange>): void {
  if (spec) to.add({ type: 'attributes', path: to.pathOf(arg), arg, spec, recursive: false, ...details });
}

function attributesIn(command: string, spec = ''): Attributes {
  if (command === 'chmod') return { mode: spec };
  if (command === 'chgrp') return { group: spec };
  const [owner = '', group] = spec.split(spec.includes(':') ? ':' : '.');
  // An unknown word may hold both, and "admin:" means the user's own group.
  const implied = group === undefined ? (isKnown(owner) ? undefined : UNKNOWN) : groupOfUser(owner);
  return { owner: owner === '' ? undefined : owner, group: group === undefined || group === '' ? implied : group };
}

function changeAttributes(name: string, args: readonly Arg[], to: Recorder, more?: Partial<AttributeChange>): void {
  const isOption = ({ value }: Arg): boolean => /^(--|-[RLHPcfhv]+$)/.test(value);
  const options = new Options(args.filter(isOption), '--reference');
  const operands = args.filter((arg) => !isOption(arg));
  const reference = options.get('--reference');
  const spec = reference ? { ...reference, value: UNKNOWN } : operands.shift();
  const recursive = options.has('-R', '--recursive');
  for (const arg of operands) change(to, arg, spec, { ...attributesIn(name, spec?.value), recursive, ...more });
}

export const setAttributes: Handler = (_, to, { name, args }) => changeAttributes(name, args, to);

/** Where each source lands: at the destination, or under it where that is a folder. */
function destinationsOf(options: Options, to: Recorder, isExact: boolean): { source: Arg; arg: Arg; path: string }[] {
  const folder = options.get('-t', '--target-directory');
  const arg = folder ?? options.operands.at(-1);
  const sources = folder ? options.operands : options.operands.slice(0, -1);
  if (!arg) return [];
  const path = to.pathOf(arg);
  const looksLikeFolder = folder !== undefined || sources.length > 1 || /(^|\/)\.?$|\.d$/.test(arg.value);
  return sources.map((source) => {
    const isInto = looksLikeFolder || source.value.includes(WILDCARD) || to.surroundings.isFolder(path);
    const name = options.has('--parents') ? source.value : nameOf(source.value.replace(/\/$/, ''));
    return { source, arg, path: isInto && !isExact ? to.surroundings.resolve(path, `./${name}`) : path };
  });
}

const FILE_NAME = /[^/]\.[a-z][a-z\d]{1,6}$/;

export const copy: Handler = (options, to, { name }) => {
  if (options.has('-s') && name === 'cp') return;
  const keepsAttributes = name !== 'cp' || options.has('-a', '-p', '--archive', '--preserve');
  const keepsExisting = options.has('-n', '-i', '-u', '--no-clobber', '--update', '--ignore-existing');
  const takesFolders = name === 'mv' || options.has('-r', '-R', '-a', '--recursive', '--archive');
  // With these, the source may be a link to a folder, or rsync makes the folder alone.
  const skipsFolders = !takesFolders && !options.has('-d', '--dirs', '--files-from', name === 'cp' ? '-P' : '-l');
  for (const { source, arg, path } of destinationsOf(options, to, options.has('-T'))) {
    if (name === 'rsync' && arg.value.includes(':')) continue;
    const from = to.pathOf(source);
    const isContents = name === 'rsync' && source.value.endsWith('/');
    const kind = to.surroundings.isFolder(from) ? 'folder' : 'file';
    to.use(source);
    // A lone folder may become the destination, which then need not exist.
    // So may the one match of a pattern such as notes-*, for a folder with a version in its name.
    const mayBeOne = isKnown(source.value) || (/^[^.]+$/.test(knownStart(nameOf(from))) && !FILE_NAME.test(from));
    const isLoneFolder = takesFolders && options.operands.length === 2 && mayBeOne;
    const isFileIntoFolder = arg.value.endsWith('/') && kind === 'file' && FILE_NAME.test(from);
    const mayMakeIt = name === 'rsync' || (isLoneFolder && !isFileIntoFolder);
    const needed = options.has('--parents') ? to.pathOf(arg) : parentOf(mayMakeIt ? to.pathOf(arg) : path);
    if (!options.has('--mkpath'))
      to.needFolder(arg, arg.value.endsWith('/.') && name !== 'rsync' ? to.pathOf(arg) : needed);
    to.create(arg, kind, {
      path: isContents ? to.pathOf(arg) : path,
      from,
      keepsAttributes,
      keepsExisting,
      skipsFolders,
    });
    if (name === 'mv') to.add({ type: 'remove', path: from, arg: source, recursive: false });
    const [owners, mode] = [options.get('--chown'), options.get('--chmod')];
    change(to, arg, owners, { ...attributesIn('chown', owners?.value), recursive: true });
    change(to, arg, mode, { mode: mode?.value, recursive: true });
  }
};

export const install: Handler = (options, to) => {
  const owner = options.get('-o', '--owner');
  const group = options.get('-g', '--group');
  const mode = options.get('-m', '--mode');
  const made = options.has('-d', '--directory')
    ? options.operands.map((arg) => ({ source: undefined, arg, path: to.pathOf(arg) }))
    : destinationsOf(options, to, options.has('-T'));
  for (const { source, arg, path } of made) {
    if (source) to.use(source);
    if (source && !options.has('-D')) to.needFolder(arg, parentOf(path));
    to.create(arg, source ? 'file' : 'folder', { path, from: source && to.pathOf(source), skipsFolders: true });
    change(to, arg, owner, { owner: owner?.value, path });
    change(to, arg, group, { group: group?.value, path });
    change(to, arg, mode ?? arg, { mode: mode?.value ?? '755', path });
  }
};

export const link: Handler = (options, to) => {
  for (const { source, arg, path } of destinationsOf(options, to, options.has('-T', '-n'))) {
    const target = to.surroundings.resolve(parentOf(path), source.value);
    to.add({ type: 'use', how: 'read', path: target, arg: source });
    to.needFolder(arg, parentOf(path));
    to.add({ type: 'link', path, arg, target, isForced: options.has('-f', '--force') });
  }
};

export const find: Handler = (_, to, { args }) => {
  const values = valuesOf(args);
  const firstTest = values.findIndex((value) => /^[-!(]/.test(value));
  const roots = firstTest < 0 ? args : args.slice(0, firstTest);
  for (const root of roots) to.use(root, 'mention');
  const firstAction = values.findIndex((value) => /^-exec(dir)?$/.test(value));
  for (const arg of firstAction < 0 ? [] : args.slice(firstAction + 2))
    if (arg.value.startsWith('/')) to.use({ ...arg, value: arg.value.replaceAll('{}', UNKNOWN) }, 'mention');
  const only = ({ d: 'folder', f: 'file' } as const)[
    values.includes('-type') ? (values[values.indexOf('-type') + 1] ?? '') : ''
  ];
  values.forEach((value, index) => {
    const [program = '', ...rest] = value === '-exec' ? values.slice(index + 1, index + 6) : [];
    const name = nameOf(program);
    if (!['chmod', 'chown', 'chgrp'].includes(name) || !rest.includes('{}')) return;
    const spec = args.slice(index + 2, index + 2 + rest.indexOf('{}'));
    changeAttributes(name, [...spec, ...roots], to, { recursive: true, only });
  });
};

/** The working folder, where a command writes unless it is told otherwise. */
const here = ({ at }: Arg): Arg => ({ value: '.', at });

export const sed: Handler = (_, to, { args }) => {
  const { files, isInPlace } = sedCall(args);
  for (const file of files) {
    to.use(file);
    if (isInPlace) to.edit(file, args);
  }
};

export const tar: Handler = (_, to, { args, program }) => {
  const dashed = args.map((arg, index) =>
    index === 0 && !arg.value.startsWith('-') ? { ...arg, value: `-${arg.value}` } : arg,
  );
  const options = new Options(dashed, '-f -C --file --directory --exclude');
  const archive = options.get('-f', '--file');
  const folder = options.get('-C', '--directory');
  if (options.has('-c', '--create')) {
    const base = to.pathOf(folder ?? here(program));
    for (const { value } of options.operands) {
      const from = to.surroundings.resolve(base, value);
      if (archive) to.create(archive, 'file', { from, unpacksIn: value.startsWith('/') ? '/' : base });
      to.add({ type: 'use', how: 'mention', path: from, arg: folder ?? program });
    }
    return;
  }
  if (archive) to.use(archive);
  if (!options.has('-x', '--extract')) return;
  if (folder) to.needFolder(folder, to.pathOf(folder));
  to.edit(folder ?? here(program), args);
};

export const unzip: Handler = (options, to, { args, program }) => {
  if (options.operands[0]) to.use(options.operands[0]);
  if (!options.has('-l', '-p', '-t')) to.edit(options.get('-d') ?? here(program), args);
};

export const wget: Handler = (options, to, { args, program }) => {
  const output = options.get('-O', '--output-document');
  if (output) to.write(output);
  else if (!options.has('--spider')) to.edit(options.get('-P', '--directory-prefix') ?? here(program), args);
};

export const curl: Handler = (options, to, { args, program }) => {
  const folder = options.get('--output-dir');
  for (const file of options.all('-o', '--output')) {
    const arg = folder && file.value !== '-' ? { ...file, value: `${folder.value}/${file.value}` } : file;
    if (!options.has('--create-dirs')) to.needFolder(arg);
    to.create(arg, 'file');
  }
  if (options.has('-O', '--remote-name')) to.edit(folder ?? here(program), args);
};

export const openssl: Handler = (_, to, { args }) => {
  for (const arg of args.filter((__, index) => /^-(key)?out$/.test(args[index - 1]?.value ?? ''))) to.needFolder(arg);
  mention(to, args);
};

export const dd: Handler = (_, to, { args }) => {
  for (const arg of args) if (arg.value.startsWith('of=')) to.write({ ...arg, value: arg.value.slice(3) });
};

const forEachOperand =
  (act: (arg: Arg, ...call: Parameters<Handler>) => void): Handler =>
  (options, to, command) => {
    for (const arg of options.operands) act(arg, options, to, command);
  };

export const read = forEachOperand((arg, _, to) => to.use(arg));
export const rewrite = forEachOperand((arg, _, to, { args }) => to.edit(arg, args));
export const truncate = forEachOperand((arg, _, to) => to.create(arg, 'file', { appends: true }));

export const remove = forEachOperand((arg, options, to) => {
  const recursive = options.has('-r', '-R', '--recursive');
  if (arg.value !== '') to.add({ type: 'remove', path: to.pathOf(arg), arg, recursive });
});

export const mkdir = forEachOperand((arg, options, to) => {
  const mode = options.get('-m', '--mode');
  if (!options.has('-p', '--parents')) to.needFolder(arg);
  to.create(arg, 'folder');
  change(to, arg, mode, { mode: mode?.value });
});

export const touch = forEachOperand((arg, options, to) => {
  if (!options.has('-c')) to.write(arg, { appends: true });
});

export const tee = forEachOperand((arg, options, to, { stdin }) =>
  to.write(arg, { content: stdin, appends: options.has('-a', '--append') }),
);

/** Of a program that is not known, all that can be said is which paths it mentions. */
export function mention(to: Recorder, args: readonly Arg[], but?: Arg): void {
  for (const arg of args) {
    // Of --flag=PATH and of a mount's PATH:TARGET, the path alone.
    const value = arg.value.replace(/^-[\w.-]+=|:.*/gs, '');
    if (arg !== but && value.includes('/')) to.use({ ...arg, value }, 'mention');
  }
}

export const grep: Handler = ({ operands: [pattern] }, to, { args }) => mention(to, args, pattern);

/** python, node and their like read the script that they are given. A virtual environment is a folder full of code. */
export const interpret: Handler = ({ operands: [first, second] }, to, { name, args }) => {
  const script = first && /^\S+\.(py|[cm]?js|php|pl|rb|jar|dll|exe)$/i.test(first.value) ? first : undefined;
  const environment = name === 'virtualenv' ? first : /^(venv|virtualenv)$/.test(first?.value ?? '') && second;
  if (script) to.use(script);
  if (environment) to.edit(environment, args);
  mention(to, args, script);
};

export const git: Handler = ({ operands: [verb, , folder] }, to, { args }) => {
  if (verb?.value === 'clone' && folder) to.edit(folder, args);
  mention(to, args);
};
