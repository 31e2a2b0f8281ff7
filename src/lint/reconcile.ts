// Makes one finding of the faults that share a subject.
import { canonicalPath } from '../adm/spelling';
import { distinctBy, groupBy } from '../support/collections';
import { SEVERITIES } from '../support/severity';
import type { Finding } from './finding';
import type { Rule } from './rule';
import type { Subject } from './subject';

/** A fault at the level that the settings give it, before it is compared with the others. */
export interface Candidate {
  readonly rule: Rule;
  readonly finding: Finding;
  readonly subjects: readonly Subject[];
  readonly isSuppressed: boolean;
}

/** Two faults match where both have a key as their `own`, or where one `covers` a key that the other lies `in`. */
type Key = readonly [side: 'own' | 'covers' | 'in', name: string];
const COUNTERPART = { own: 'own', covers: 'in', in: 'covers' } as const;

function keysOf({ rule, finding, subjects, isSuppressed }: Candidate): Key[] {
  const line = `line ${finding.line ?? ''} ${finding.file}`;
  const keys = subjects.flatMap((subject): Key[] => {
    if (subject.kind === 'icon' || subject.kind === 'template') return [['own', subject.kind]];
    if (subject.kind === 'port') return [['own', `port ${subject.port}`]];
    if ('path' in subject) return [['own', `${subject.kind} ${canonicalPath(subject.path)}`]];
    const [file, script] = [`file ${finding.file}`, `script ${finding.file}`];
    if (subject.kind === 'file')
      return [
        ['own', file],
        ['covers', file],
      ];
    if (subject.kind === 'place')
      return [
        ['own', `${finding.column ?? ''} ${line}`],
        ['in', file],
      ];
    if (subject.kind === 'script') return isSuppressed ? [] : [['covers', script]];
    return [['covers', line], ['in', script], finding.line ? ['own', line] : ['in', file]];
  });
  // What is read on a line may be why its command goes wrong, unless it is only about a port or a mode.
  const mayExplain = finding.severity !== 'notice' && !subjects.some(({ kind }) => kind === 'port' || kind === 'mode');
  return mayExplain && rule.needs !== 'rehearsal' ? [...keys, ['in', line]] : keys;
}

const rankOf = ({ rule }: Candidate): number => (rule.needs === 'rehearsal' ? 2 : 0) + Number(rule.isGeneral ?? 0);
const gravityOf = ({ finding }: Candidate): number => -SEVERITIES.indexOf(finding.severity);
const isOfCommand = ({ subjects }: Candidate): boolean => subjects.some(({ kind }) => kind === 'command');

/**
 * The graver fault stays and, at one level, the one that says it better: read before seen, exact before general.
 * A suppressed fault hides only those that it would have stood for, and never a command that was seen to end in an error.
 */
export function reconcile(candidates: readonly Candidate[]): Candidate[] {
  const ranked = candidates.toSorted((a, b) => rankOf(a) - rankOf(b));
  const order = new Map(ranked.map((one, index) => [one, index]));
  const keyed = ranked.flatMap((one) => keysOf(one).map((key) => ({ one, key: key.join(' ') })));
  // One of each sort is enough to compare with, which keeps the time linear.
  const sorts = distinctBy(keyed, ({ one, key }) => [one.rule.id, one.finding.severity, one.isSuppressed, key].join());
  const byKey = groupBy(sorts, ({ key }) => key);
  const replaces = (other: Candidate, one: Candidate): boolean => {
    const isBetter = (order.get(other) ?? 0) < (order.get(one) ?? 0) && gravityOf(other) >= gravityOf(one);
    if (other.isSuppressed) return isBetter && !(isOfCommand(one) && one.finding.severity === 'error');
    return isBetter || gravityOf(other) > gravityOf(one);
  };
  return candidates.flatMap((one) => {
    const others = keysOf(one)
      .flatMap(([side, name]) => byKey.get(`${COUNTERPART[side]} ${name}`) ?? [])
      .flatMap((match) => (match.one.rule === one.rule ? [] : match.one));
    if (others.some((other) => replaces(other, one))) return [];
    // The rehearsal saw that the command goes wrong, and reading tells why.
    const cause = isOfCommand(one) && others.find((other) => !other.isSuppressed && !isOfCommand(other))?.finding;
    const seenIn = [one, ...others].flatMap(({ finding }) => finding.journeys ?? []);
    const finding = seenIn.length > 0 ? { ...one.finding, journeys: [...new Set(seenIn)] } : one.finding;
    if (!cause) return { ...one, finding };
    return {
      ...one,
      finding: { ...finding, problem: `${finding.problem} ${cause.problem}`, advice: cause.advice },
    };
  });
}
