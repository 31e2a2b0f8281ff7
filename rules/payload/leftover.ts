import { generalText } from '../../src/analysis/config/document';
import { homeOf } from '../../src/analysis/home';
import { HEAD_BYTES, isVendored } from '../../src/analysis/readable-files';
import { effectsOf } from '../../src/analysis/shell/life-cycle';
import type { Fault, Rule } from '../../src/lint/rule';
import { readBytes, type Entry } from '../../src/package/entry';
import type { Package } from '../../src/package/package';
import { groupBy, partition } from '../../src/support/collections';
import { ancestorsOf, isWithin, nameOf, parentOf } from '../../src/support/paths';
import { quote } from '../../src/support/wording';
import { PUBLIC_PACKAGES } from '../data/authorities';
import { asOne } from './gathering';

const HISTORY = /^\.(git|svn|hg)$/;
const CLUTTER = /^(\.(idea|vscode|github|gitlab-ci\.yml)|__MACOSX|desktop\.ini|\._.+|.+\.(bak|orig|rej|swp)|.+~)$/;

const OF_A_REPOSITORY =
  /^((readme|contributing|code_of_conduct|security|todo)([._-].*)?\.(md|rst|txt)|readme|(build|make|pack(age)?|release|publish)[\w-]*\.(sh|bat|ps1|py)|makefile|apkg?[-_]tools?.*|toolchain|\.(editorconfig|(prettier|eslint|shellcheck|markdownlint).*|(docker|npm)ignore|travis\.yml|circleci|pre-commit-config\.yaml|devcontainer))$/i;
const MOST_NAMED = 30;
const SHIPS = 'ships to every NAS that installs the app';

/** A package may ship an Android app for its users to download. */
function isStrayPackage(entry: Entry): boolean {
  if (entry.kind !== 'file' || !entry.path.endsWith('.apk')) return false;
  const head = readBytes(entry, 0, HEAD_BYTES).toString('latin1');
  return (
    /_(any|x86-64|arm|arm64|i386)\.apk$/.test(entry.path) ||
    !head.startsWith('PK') ||
    /apkg-version|control\.tar\.gz/.test(head)
  );
}

const isHistory = ({ kind, path }: Entry): boolean => kind === 'folder' && HISTORY.test(nameOf(path));
const isClutter = ({ path }: Entry): boolean => CLUTTER.test(nameOf(path)) && !isVendored(path);

function topmost(entries: readonly Entry[]): Entry[] {
  const paths = new Set(entries.map(({ path }) => path));
  return entries.filter(({ path }) => !ancestorsOf(path).some((folder) => paths.has(folder)));
}

function adviceToExclude({ origin }: Package, pattern: string, them = 'it'): string {
  if (origin === 'apk') return `Leave ${them} out of the next build.`;
  return `Remove ${them}, or add ${quote(pattern)} to "exclude" in asustor-apk.json.`;
}

function* oldBuilds(pkg: Package, builds: readonly Entry[]): Iterable<Fault> {
  for (const [top, inTop] of groupBy(builds, ({ path }) => ancestorsOf(path).at(-1))) {
    for (const [file, others] of asOne(pkg, leftover.id, inTop)) {
      const mayBeOutput =
        pkg.origin === 'source' && nameOf(file.path).startsWith(`${generalText(pkg, 'package') ?? ''}_`);
      yield {
        at: { file: file.path },
        subject: { kind: 'place' },
        problem: `This is another built package, and it ${SHIPS}${mayBeOutput ? ', unless its folder is the output folder' : ''}.${others}`,
        advice: others
          ? adviceToExclude(pkg, top ? `${top}/**/*.apk` : '*.apk', 'them')
          : adviceToExclude(pkg, file.path),
      };
    }
  }
}

/** What a repository keeps at its root, unless the settings or a script say that the app needs it. */
function repositoryFiles(pkg: Package): Entry[] {
  if (pkg.origin !== 'source' || pkg.settings.include) return [];
  const found = pkg.tree.children('').filter(({ path, source }) => !source && OF_A_REPOSITORY.test(path));
  const used = found.length > 0 ? effectsOf(pkg, 'use').filter(({ run }) => run.hook !== undefined) : [];
  return found.filter(({ path }) => !used.some((use) => isWithin(use.path, `${homeOf(pkg)}/${path}`)));
}

function* rootNotices(pkg: Package, atRoot: readonly Entry[]): Iterable<Fault> {
  const names = atRoot.slice(0, MOST_NAMED).map(({ path }) => JSON.stringify(path));
  for (const [file, others] of asOne(pkg, leftover.id, atRoot)) {
    yield {
      at: { file: file.path },
      severity: 'notice',
      problem: `This seems to belong to the repository and not to the app, but it ${SHIPS}.${others}`,
      advice: `Leave out what the app does not need, in asustor-apk.json:\n{ "exclude": [${names.join(', ')}] }`,
    };
  }
}

function* clutterNotices(pkg: Package, clutter: readonly Entry[]): Iterable<Fault> {
  for (const [file, others] of asOne(pkg, leftover.id, clutter)) {
    const ending = /\.(bak|orig|rej|swp)$|~$/.exec(file.path)?.[0];
    const pattern = `**/${ending ? `*${ending}` : nameOf(file.path)}`;
    yield {
      at: { file: file.path },
      severity: 'notice',
      problem: `This is a leftover of an editor or a tool, and it ${SHIPS}.${others}`,
      advice: others ? adviceToExclude(pkg, pattern, 'them') : adviceToExclude(pkg, file.path),
    };
  }
}

export const leftover: Rule = {
  id: 'payload/leftover',
  severity: 'warning',
  summary: "The package holds a repository's leftovers, or another .apk.",
  why: "They ship to every NAS. A repository's history and an earlier build are warnings; an editor's files and backups are one notice, and a repository's files at the root, such as README.md and build.sh, another. The include and exclude settings leave any of them out.",
  authority: PUBLIC_PACKAGES,
  examples: {
    wrong: { files: { 'tools/notes_1.1.0_any.apk': Buffer.alloc(4) } },
    right: {
      files: { 'tools/notes_1.1.0_any.apk': Buffer.alloc(4), 'asustor-apk.json': '{ "exclude": ["tools"] }\n' },
    },
  },
  *check(pkg): Iterable<Fault> {
    const found = topmost(pkg.tree.entries.filter((one) => isHistory(one) || isStrayPackage(one) || isClutter(one)));
    const [histories, rest] = partition(found, isHistory);
    for (const { path } of histories) {
      const problem = `This is a repository's history, and it ${SHIPS}.`;
      yield { at: { file: path }, problem, advice: adviceToExclude(pkg, path) };
    }
    const [clutter, builds] = partition(rest, isClutter);
    yield* oldBuilds(pkg, builds);
    const ofRepository = repositoryFiles(pkg);
    const [atRoot, elsewhere] = partition(clutter, ({ path }) => ofRepository.length > 0 && parentOf(path) === '');
    yield* rootNotices(pkg, [...new Set([...ofRepository, ...atRoot])]);
    yield* clutterNotices(pkg, elsewhere);
  },
};
