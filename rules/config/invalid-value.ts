import { ARCHITECTURE_NAMES } from '../../src/adm/processors';
import { inConfig } from '../../src/analysis/config/document';
import { placeholdersOf } from '../../src/analysis/config/placeholders';
import { configViolations, type ViolationOf } from '../../src/analysis/config/schema';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { scalarText, type JsonNode } from '../../src/support/json/node';
import { dotted } from '../../src/support/json/violations';
import { list, nearest, quote } from '../../src/support/wording';
import { guide } from '../data/authorities';

type Invalid = ViolationOf<'choice' | 'type' | 'form'>;

/** The values without which the package cannot be installed. For the rest the evidence is thinner. */
const VITAL =
  /^(|general(\.(package|version|architecture|firmware))?|register|register\.port|adm-desktop\.app\.(type|port))$/;

const OTHER_NAMES: Readonly<Record<string, readonly string[]>> = {
  ...ARCHITECTURE_NAMES,
  httpd: ['apache', 'apache2', 'http', 'web', 'webserver', 'nginx'],
  samba: ['smb', 'cifs'],
  mysql: ['mariadb'],
  administrators: ['admin', 'admins'],
};
/** "x86" may mean either of two processors. */
const AMBIGUOUS_NAMES = ['x86'];

function otherNameOf(value: string, choices: readonly string[]): string | undefined {
  return choices.find((choice) => OTHER_NAMES[choice]?.includes(value.toLowerCase()));
}

/** A language's code is too short to be misspelt: one letter makes it another language. */
function sameLanguage(value: string, choices: readonly string[]): string[] {
  const languageOf = (code: string): string => code.toLowerCase().replace(/[-_].*/s, '');
  const spelt = choices.filter((choice) => choice.toLowerCase() === value.toLowerCase().replace('_', '-'));
  return spelt.length > 0 ? spelt : choices.filter((choice) => languageOf(choice) === languageOf(value));
}

function meantBy(value: string, { path, choices }: ViolationOf<'choice'>): string[] {
  if (path.at(-1) === 'default-lang') return sameLanguage(value, choices);
  if (path.at(-1) === 'architecture' && AMBIGUOUS_NAMES.includes(value.toLowerCase())) return ['x86-64', 'i386'];
  const meant = otherNameOf(value, choices) ?? nearest(value, choices);
  return meant ? [meant] : [];
}

function adviceFor(violation: Invalid, value: string): string {
  if (violation.kind !== 'choice') return `Write ${violation.expected}.`;
  const meant = list(meantBy(value, violation).map(quote), 'or');
  const choices = list(violation.choices.map(quote), 'or');
  return meant ? `Write ${meant}. The choices are ${choices}.` : `Write ${choices}.`;
}

function describe({ type, scalar }: JsonNode): string {
  if (scalar === undefined) return type === 'null' ? 'null' : `an ${type}`;
  if (typeof scalar !== 'string') return `the ${type} ${String(scalar)}`;
  return scalar.trim() === '' ? 'empty' : quote(scalar);
}

function faultOf(pkg: Package, violation: Invalid): Fault {
  const { node, path } = violation;
  const name = dotted(path);
  const value = scalarText(node) ?? '';
  const isBlank = value === '' && node.children.length === 0;
  const isRequired = name === '' || name.startsWith('general');
  // The guide's own footnote calls the type "customize", and a lone port may well be read as a list of one.
  const isDoubtful = value === 'customize' || (path.at(-1) === 'port' && name === 'register.port');
  // What the build will put in a placeholder's place is not known.
  const isPlaceholder = placeholdersOf(pkg).has(node);
  const isVital = !isPlaceholder && VITAL.test(name) && (isRequired || !(isBlank || isDoubtful));
  const isCertain =
    name === 'general.architecture' && violation.kind === 'choice' && !AMBIGUOUS_NAMES.includes(value.toLowerCase());
  const certain = isCertain ? otherNameOf(value, violation.choices) : undefined;
  return {
    at: inConfig(pkg, node),
    subject: isPlaceholder ? { kind: 'template' } : [],
    severity: isVital ? 'error' : isBlank ? 'notice' : 'warning',
    problem: `${name || 'config.json'} cannot be ${describe(node)}, so App Central ${isVital ? 'refuses the package' : 'may ignore it or refuse the package'}.`,
    advice: adviceFor(violation, value),
    fix: certain ? { kind: 'replace', text: `"${certain}"` } : undefined,
  };
}

export const invalidValue: Rule = {
  id: 'config/invalid-value',
  severity: 'error',
  summary: 'A value in config.json is not one that its key takes.',
  why: 'A wrong package name, version, architecture, firmware, app type or port stops the install. Other wrong values are warnings, since ADM may only ignore them. Numbers and booleans written as strings are accepted, as they are in working packages.',
  authority: guide('2.3 to 2.5'),
  installerErrors: [-2, -7, -61, -423],
  needs: 'config',
  about: 'place',
  isGeneral: true,
  examples: {
    wrong: { config: { general: { architecture: 'x86_64' } } },
    right: { config: { general: { architecture: 'x86-64' } } },
  },
  check: (pkg) => configViolations(pkg, 'choice', 'type', 'form').map((violation) => faultOf(pkg, violation)),
};
