// One settings file, read and held to its schema.
import { posix } from 'node:path';
import { UserError } from '../support/errors';
import { descendants, member, scalarText, type JsonNode, type Span } from '../support/json/node';
import { parseJson } from '../support/json/parse';
import { dotted, violationsOf, type Violation } from '../support/json/violations';
import { refuseIfTooLarge } from '../support/limits';
import { Lines } from '../support/lines';
import { childOf, parentOf } from '../support/paths';
import { decode } from '../support/text';
import { list, nearest, quote } from '../support/wording';
import type { SettingsFile } from './settings';
import { validateSettings } from './validator';

export type Refuse = (at: Span, message: string) => never;

export interface SettingsSource
  extends
    Pick<SettingsFile, 'path' | 'packagePath'>,
    Partial<Pick<SettingsFile, 'folder' | 'isShared' | 'pathsElsewhere'>> {
  readonly bytes: Buffer;
  /** The file as a message names it. */
  readonly label: string;
  /** What the package's own folder holds. */
  readonly packageNames?: readonly string[];
  /** Opens the file that these names lead to from this one's folder, or says in a phrase why it cannot. */
  readonly open?: (names: readonly string[]) => SettingsSource | string;
}

export interface SettingsDocument {
  readonly source: SettingsSource;
  readonly file: SettingsFile;
  readonly root: JsonNode;
  /** Stops with a message that names the line. */
  readonly refuse: Refuse;
}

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

export function readDocument(source: SettingsSource): SettingsDocument {
  const { bytes, label, path, packagePath, isShared = (): boolean => false, pathsElsewhere = (): [] => [] } = source;
  refuseIfTooLarge(label, bytes.length);
  const { text } = decode(bytes);
  const refuse: Refuse = (at, message) => {
    const { line, column } = new Lines(text).position(at.start);
    throw new UserError(`${label}:${line}:${column}: ${message}`);
  };
  const locate = (inFolder: string): string => posix.relative(`/${packagePath ?? ''}`, `/${inFolder}`);
  const beside = (inFolder: string): string => childOf(parentOf(path), inFolder).replace(/\/$/, '');
  const file = {
    path,
    text,
    folder: source.folder ?? '',
    packagePath,
    isShared,
    pathsElsewhere,
    locate: packagePath ? locate : beside,
  };
  return { source, file, root: checkedRoot(text, refuse), refuse };
}

/** The names in a path that a setting gives. Refuses one that could mean another place on another system. */
export function namesIn(node: JsonNode, { refuse }: SettingsDocument): string[] {
  const written = scalarText(node) ?? '';
  if (/[\\\p{Cc}]/u.test(written)) refuse(node, `${quote(written)} must be a path with forward slashes.`);
  if (/^(\/|[a-z]:)/i.test(written)) refuse(node, `${quote(written)} must be a relative path.`);
  const names = written.split('/').filter((name) => name !== '' && name !== '.');
  if (names.some((name) => name.toLowerCase() === '.git')) refuse(node, `${quote(written)} must not lead into .git.`);
  return names;
}
