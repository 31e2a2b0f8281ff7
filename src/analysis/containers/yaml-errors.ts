// Turns the YAML library's errors into the line to mend, where Compose's own reader stops too.
import { parseDocument, type YAMLError } from 'yaml';

export interface YamlFlaw {
  readonly start: number;
  readonly end: number;
  /** A clause, such as "This line is indented with a tab". */
  readonly cause: string;
  readonly advice: string;
}

type Wording = Pick<YamlFlaw, 'cause' | 'advice'>;

const TAB = { cause: 'This line is indented with a tab', advice: 'Indent it with spaces.' };
const MISALIGNED = {
  cause: 'This line is not aligned with those beside it',
  advice: 'Give it the same spaces as the other keys or items of its level.',
};
const NO_PAIR = {
  cause: 'This is not one "key: value" in line with those beside it',
  advice: 'Check the spaces before this line and the next, and after each ":" and "-". Quote a value that holds ": ".',
};
const UNQUOTED = { cause: 'YAML cannot read this value as it is written', advice: 'Put it in single quotes.' };

/** Compose lets these pass, and the errors that follow from them prove nothing. */
const LET_PASS = /^(Flow (map|sequence) in block|Missing closing|Comments must be separated)/;

const FATAL: readonly (readonly [RegExp, Wording])[] = [
  [/^Tabs are not allowed/, TAB],
  [/same column|without - indicator|^Block scalar|^Unexpected (scalar|seq-item-ind|map-value-ind) /, MISALIGNED],
  [/^(Nested mappings are not allowed|Implicit (map )?keys need)|on same line with map key/, NO_PAIR],
  [/^(Plain value cannot start with|Invalid escape sequence)/, UNQUOTED],
];

function lineFrom(text: string, offset: number, wording: Wording): YamlFlaw {
  const start = offset + Math.max(0, text.slice(offset).search(/\S/));
  return { ...wording, start, end: start + text.slice(start).search(/$/m) };
}

function isMendedBySpace(text: string, line: number): boolean {
  const [before, after] = [text.slice(0, line), text.slice(line)];
  return [` ${after}`, after.slice(1)].some(
    (rest) => parseDocument(before + rest, { schema: 'failsafe', uniqueKeys: false }).errors.length === 0,
  );
}

/** A parser stumbles some lines after the slip, so a line that is plainly the odd one out comes first. */
export function syntaxFlaw(errors: readonly YAMLError[], text: string): YamlFlaw | undefined {
  if (errors.some(({ message }) => LET_PASS.test(message))) return undefined;
  const [first] = errors.flatMap(({ message, pos: [at] }) =>
    FATAL.filter(([words]) => words.test(message)).map(([, wording]) => ({ at, wording })),
  );
  if (!first) return undefined;
  const tabbed = text.search(/^\t+ *[^\s#]/m);
  if (tabbed >= 0) return lineFrom(text, tabbed, TAB);
  const [odd, another] = text.matchAll(/^(?: {2})* [^\s#]/gm);
  const isOddOneOut = odd && !another && first.wording !== UNQUOTED && isMendedBySpace(text, odd.index);
  return isOddOneOut ? lineFrom(text, odd.index, MISALIGNED) : lineFrom(text, first.at, first.wording);
}
