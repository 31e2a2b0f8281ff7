// Turns a settings file, and those that it extends, into settings.
import { ADMIN, ADMINISTRATORS, ROOT, type Account } from '../adm/accounts';
import { CONTROL } from '../adm/layout';
import { member, scalarText, type JsonNode, type Span } from '../support/json/node';
import { SEVERITIES } from '../support/severity';
import { quote } from '../support/wording';
import { namesIn, readDocument, type SettingsDocument, type SettingsSource } from './document';
import { candidateGlobs, holds } from './glob-index';
import { globIn } from './globs';
import { mappingIn } from './mappings';
import { rehearsalIn } from './rehearsal';
import { adviceForSelector } from './selectors';
import type { ExtraPort, FileAttributes, Ignore, Level, Settings } from './settings';

const MOST_FILES = 16;

/** The file after those that it extends. `later` are the files that extend it. */
function chainOf(source: SettingsSource, later: readonly SettingsDocument[] = []): SettingsDocument[] {
  const document = readDocument(source);
  const chain = [document, ...later];
  const node = member(document.root, 'extends');
  if (!node) return chain;
  const refuse = (why: string): never =>
    document.refuse(node, `Cannot extend ${quote(scalarText(node) ?? '')}: ${why}.`);
  const base = source.open?.(namesIn(node, document)) ?? 'there is no such file';
  if (typeof base === 'string') return refuse(base);
  if (chain.some(({ file }) => file.path === base.path)) refuse('the files would extend each other in a circle');
  if (chain.length === MOST_FILES) refuse(`a chain may have ${MOST_FILES} files at most`);
  return chainOf(base, chain);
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

const levelOf = (node: JsonNode): Level => SEVERITIES.find((severity) => severity === node.scalar) ?? 'off';

/** Refuses bad settings with a message that names the line. */
export function parseSettings(source: SettingsSource, ruleIds: readonly string[]): Settings {
  const chain = chainOf(source);
  const all = <T>(key: string, read: (node: JsonNode, document: SettingsDocument) => T): T[] =>
    chain.flatMap((document) => member(document.root, key)?.children.map((node) => read(node, document)) ?? []);
  const selector = (name: string, at: Span, { refuse }: SettingsDocument): string => {
    const advice = adviceForSelector(name, ruleIds);
    return advice ? refuse(at, `${quote(name)} is no rule or group. ${advice}`) : name;
  };
  const ignoreIn = (item: JsonNode, document: SettingsDocument): Ignore => {
    const rule = member(item, 'rule') ?? item;
    const globs = member(item, 'files')?.children.map((node) => globIn(node, document));
    return {
      file: document.file,
      start: rule.start,
      end: rule.end,
      selector: selector(scalarText(rule) ?? '', rule, document),
      globs,
      matches: (path) => !globs || holds(globs, path),
    };
  };
  const exclusions = all('exclude', globIn);
  const last = exclusions.findLast((glob) => glob.namesPackage || glob.matches(CONTROL));
  const isLeftOut = last !== undefined && last.namesPackage && !last.takesBack;
  // Such a package may still be asked for by name, and is then whole.
  const exclude = exclusions.filter((glob) => !(isLeftOut && glob.namesPackage && !glob.fits(CONTROL)));
  const attributes = new Map(
    all('files', (item, document) => [globIn(member(item, 'match') ?? item, document), attributesIn(item)] as const),
  );
  const attributeGlobs = [...attributes.keys()];

  return {
    files: chain.map(({ file }) => file),
    overlooked: [],
    levels: new Map(
      all('rules', (node, document) => [selector(node.key?.name ?? '', node.key ?? node, document), levelOf(node)]),
    ),
    ignores: all('ignore', ignoreIn),
    reservedPorts: all('reserved-ports', extraPortIn),
    systemLibraries: all('system-libraries', (node) => scalarText(node) ?? ''),
    include: chain.some(({ root }) => member(root, 'include')) ? all('include', globIn) : undefined,
    exclude,
    excludesPackage: isLeftOut,
    excludes: (path) => holds(exclude, path),
    map: all('map', mappingIn),
    rehearsal: rehearsalIn(chain),
    attributeGlobs,
    attributesOf: (path) =>
      candidateGlobs(attributeGlobs, path)
        .filter((glob) => !glob.takesBack && glob.matches(path))
        .flatMap((glob) => attributes.get(glob) ?? [])
        .reduce<FileAttributes>(
          (earlier, { mode = earlier.mode, owner = earlier.owner, group = earlier.group }) => ({ mode, owner, group }),
          {},
        ),
  };
}
