import { posix } from 'node:path';
import picomatch from 'picomatch';
import { ADMIN, ADMINISTRATORS, ROOT, type Account } from '../adm/accounts';
import { UserError } from '../support/errors';
import { descendants, items, member, scalarText, type JsonNode, type Span } from '../support/json/node';
import { parseJson } from '../support/json/parse';
import { dotted, violationsOf, type Violation } from '../support/json/violations';
import { refuseIfTooLarge } from '../support/limits';
import { Lines } from '../support/lines';
import { parentOf } from '../support/paths';
import { SEVERITIES } from '../support/severity';
import { decode } from '../support/text';
import { list, nearest, quote } from '../support/wording';
import { adviceForSelector } from './selectors';
import type { ExtraPort, FileAttributes, Level, Settings } from './settings';
import { validateSettings } from './validator';

export interface SettingsSource {
  readonly bytes: Buffer;
  /** The file as a message names it. */
  readonly label: string;
  /** The file from the package's root. */
  readonly path: string;
  /** The package from the file's folder, where it lies beneath that. Globs may start from either. */
  readonly packagePath?: string;
  /** Whether a file outside the package is known to serve no other. */
  readonly servesOnePackage?: () => boolean;
}

type Refuse = (at: Span, message: string) => never;

/** Each * makes a match slower by a factor of the name's length, and an uploaded package may bring its own globs. */
const MOST_WILDCARDS = 6;

function explain(violation: Violation): string {
  const name = dotted(violation.path) || 'The file';
  const suggest = (word: string, choices: readonly string[]): string => {
    const meant = nearest(word, choices);
    return meant ? `Did you mean "${meant}"?` : `Write ${list(choices.map(quote), 'or')}.`;
  };
  switch (violation.kind) {
    case 'missing':
      return `This item of ${name} needs the key "${violation.key}".`;
    case 'unknown-key':
      return `${quote(violation.key)} is not a setting. ${suggest(violation.key, violation.choices)}`;
    case 'choice': {
      const value = scalarText(violation.node) ?? violation.node.type;
      return `${name} cannot be ${quote(value)}. ${suggest(value, violation.choices)}`;
    }
    default:
      return `${name} must be ${violation.expected}.`;
  }
}

function checkedRoot(text: string, refuse: Refuse): JsonNode {
  const { root, faults } = parseJson(text);
  for (const fault of faults) refuse(fault, `${fault.problem}. ${fault.advice}`);
  if (!root) return refuse({ start: 0, end: 0 }, 'The file holds no JSON.');
  for (const one of violationsOf(validateSettings, root)) {
    refuse((one.kind === 'unknown-key' && one.node.key) || one.node, explain(one));
  }
  for (const parent of descendants(root)) {
    const hidden = parent.children.find((child) => child.key && member(parent, child.key.name) !== child)?.key;
    if (hidden) refuse(hidden, `${quote(hidden.name)} is given twice. Merge the two.`);
  }
  return root;
}

/** A glob that matches a folder matches all that it holds, and one that starts with "!" takes paths back. */
function matcher(
  globs: readonly JsonNode[],
  packagePath: string | undefined,
  refuse: Refuse,
): (path: string) => boolean {
  const tests = globs.map((node) => {
    const written = scalarText(node) ?? '';
    const glob = written.replace(/^!?(\.?\/)?/, '').replace(/\/$/, '');
    if (glob === '' || (glob.match(/\*+/g)?.length ?? 0) > MOST_WILDCARDS) {
      refuse(node, `${quote(written)} must name a path, with at most ${MOST_WILDCARDS} wildcards.`);
    }
    return {
      takesBack: written.startsWith('!'),
      test: picomatch(glob, { dot: true, windows: false, noextglob: true }),
    };
  });
  const spellings = (path: string): string[] =>
    path === '' ? [] : [path, ...(packagePath ? [posix.join(packagePath, path)] : []), ...spellings(parentOf(path))];
  return (path) => {
    if (tests.length === 0) return false;
    const paths = spellings(path);
    return tests.findLast(({ test }) => paths.some((one) => test(one)))?.takesBack === false;
  };
}

function accountOf(node: JsonNode | undefined, admin: Account): Account | undefined {
  const written = scalarText(node);
  if (written === undefined) return undefined;
  const id = Number(written);
  return [ROOT, admin].find((known) => known.name === written || known.id === id) ?? { id, name: '' };
}

function attributesIn(item: JsonNode): FileAttributes {
  const mode = scalarText(member(item, 'mode'));
  return {
    mode: mode === undefined ? undefined : parseInt(mode, 8),
    owner: accountOf(member(item, 'owner'), ADMIN),
    group: accountOf(member(item, 'group'), ADMINISTRATORS),
  };
}

function extraPortIn(item: JsonNode): ExtraPort {
  return {
    port: Number(member(item, 'port')?.scalar),
    protocol: (['tcp', 'udp'] as const).find((protocol) => protocol === member(item, 'protocol')?.scalar),
    service: scalarText(member(item, 'service')),
  };
}

/** Refuses bad settings with a message that names the line. */
export function parseSettings(source: SettingsSource, ruleIds: readonly string[]): Settings {
  const { bytes, label, path, packagePath, servesOnePackage } = source;
  refuseIfTooLarge(label, bytes.length);
  const { text } = decode(bytes);
  const refuse: Refuse = (at, message) => {
    const { line, column } = new Lines(text).position(at.start);
    throw new UserError(`${label}:${line}:${column}: ${message}`);
  };
  const root = checkedRoot(text, refuse);
  const selector = (name: string, at: Span): string => {
    const advice = adviceForSelector(name, ruleIds);
    return advice ? refuse(at, `${quote(name)} is no rule or group. ${advice}`) : name;
  };
  const levelOf = (node: JsonNode): Level => SEVERITIES.find((severity) => severity === node.scalar) ?? 'off';
  const files = items(member(root, 'files')).map((item) => ({
    matches: matcher(items(member(item, 'match')), packagePath, refuse),
    ...attributesIn(item),
  }));

  return {
    file: { path, text, isShared: () => path.startsWith('../') && servesOnePackage?.() !== true },
    levels: new Map(
      member(root, 'rules')?.children.map((node) => [selector(node.key?.name ?? '', node.key ?? node), levelOf(node)]),
    ),
    ignores: items(member(root, 'ignore')).map((item) => {
      const rule = member(item, 'rule') ?? item;
      const globs = member(item, 'files');
      return {
        start: rule.start,
        end: rule.end,
        selector: selector(scalarText(rule) ?? '', rule),
        matches: globs ? matcher(globs.children, packagePath, refuse) : (): boolean => true,
      };
    }),
    reservedPorts: items(member(root, 'reserved-ports')).map(extraPortIn),
    excludes: matcher(items(member(root, 'exclude')), packagePath, refuse),
    attributesOf: (entryPath) =>
      files
        .filter(({ matches }) => matches(entryPath))
        .reduce<FileAttributes>(
          (earlier, { mode = earlier.mode, owner = earlier.owner, group = earlier.group }) => ({ mode, owner, group }),
          {},
        ),
  };
}
