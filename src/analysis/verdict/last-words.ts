// What a program that failed said at its end. Only that counts as evidence, and only that is quoted.
import { clip } from '../../support/wording';
import { hasTrait } from '../shell/commands/table';

/** It refuses what it was given, which no edge of the sandbox explains. */
export const USAGE_ERROR =
  /\b(unknown|unrecognized|invalid|unexpected|illegal|no such) (long |short(hand)? )?(flag|option|switch)|option -\S+ is unknown|flag provided but not defined|unrecognized arguments/i;

/** Lines that follow the cause, and do not give it. */
const FAREWELL =
  /\b(exit(ing|ed)|abort(ing|ed)|shut(ting)? ?down|stopp(ing|ed)|terminat(ing|ed)|giving up|failed to start)\b|\w failed\W*$|^(see|run|try) .*(help|log)|^(usage:|Node\.js v|goroutine )|^\W*$/i;

/** A test that was given a size or a share, as df prints them on any machine. */
export const NUMBER_WITH_UNIT = /: [\d.]+[KMGT%]: bad number$/;

const MOST_LINES = 3;

/** BusyBox gives its reason, if it has one, and then its whole help. */
const BUSYBOX_HELP = /^(?:(([\w.-]+): .*)\n)?BusyBox v.* multi-call binary\.\s+(Usage: ([\w.-]+).*)/m;

export function lastWordsIn(output: string): string[] {
  const help = BUSYBOX_HELP.exec(output.slice(Math.max(0, output.lastIndexOf('BusyBox v') - 400)));
  if (help) return [clip((help[2] === help[4] ? help[1] : help[3]) ?? '', 400)];
  const all = output.split(/\r?\n/);
  // Indented lines are a stack trace or a list of options.
  const flush = all.filter((line) => /^\S/.test(line));
  const lines = (flush.length > 0 ? flush : all).map((line) => clip(line.trim(), 400)).filter(Boolean);
  const usage = lines.findLast((line) => USAGE_ERROR.test(line));
  if (usage) return [usage];
  const last = lines.slice(-MOST_LINES);
  const cause = last.findLast((line) => !FAREWELL.test(line));
  // A small command may give its cause in one line, and the result in the next.
  const speaker = /^[a-z]\w*: /.exec(cause ?? '')?.[0];
  const isSmall = speaker !== undefined && hasTrait(speaker.slice(0, -2), 'writes');
  return last.slice(
    Math.max(0, isSmall ? last.findIndex((line) => line.startsWith(speaker)) : last.lastIndexOf(cause ?? '')),
  );
}

/** Without the shell's "PATH: line 3: ". */
export const withoutPlace = (line: string): string => line.replace(/^\/\S+: (\S+: )?line \d+: /, '');

const NOT_FOUND =
  /(?:^|: )(\S+): (?:command )?not found$|(?:can't execute|failed to run command) '([^']+)': No such file|^env: '?([^\s']+)'?: No such file/;

/** The program that a shell or a wrapper could not find. */
export const programMissedIn = (line: string): string | undefined =>
  /line \d+: |^\S*(sh|env|nohup|sudo|su|start-stop-daemon): /.test(line)
    ? NOT_FOUND.exec(line)?.slice(1).find(Boolean)
    : undefined;

export const SAYS_ERROR = /error|fail|fatal|panic|can(no|')t|unable|unknown|invalid|denied|not found|no such/i;

export const SAYS_ABSENT =
  /no such file|nonexistent directory|can(?:no|')t (open|cd|change dir|find|stat)|not found|does not exist|ENOENT|unable to (access|open|find)|(?<!SyntaxError: )\bmissing\b/i;

/** The paths, absolute or not, of a line that says that something is missing. */
export function pathsMissedIn(line: string): string[] {
  if (!SAYS_ABSENT.test(line)) return [];
  const text = withoutPlace(line).replace(/^\S+: (?=.*: )/, '');
  const absolute = text.match(/(?<![\w./:])\/[^\s'"`:,()]+/g);
  const relative = /'([^\s']+)'|(?:^|cd to |open |create )([^\s':]+): /.exec(text)?.slice(1).find(Boolean);
  return absolute ?? (relative === undefined ? [] : [relative]);
}

/** The first of these that is not empty. */
export const lastWordsAmong = (texts: readonly string[]): string[] =>
  texts.map(lastWordsIn).find(({ length }) => length > 0) ?? [];
