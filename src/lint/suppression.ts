// The two ways to silence a finding: an entry of "ignore" in the settings, and a comment before its line.
import { textOf } from '../package/file-text';
import type { Package } from '../package/package';
import type { Tree } from '../package/tree';
import { selects } from '../settings/selectors';
import type { Ignore } from '../settings/settings';
import type { Span } from '../support/json/node';
import { memoisePer } from '../support/memo';
import type { LintSoFar } from './rule';

export const DIRECTIVE = 'asustor-apk-disable-next-line';

/** One rule or group that a comment names. A comment that names none gives one with an empty selector. */
export interface InlineSuppression extends Span {
  readonly selector: string;
}

interface InlineSuppressions {
  readonly all: readonly InlineSuppression[];
  readonly byLine: ReadonlyMap<number, readonly InlineSuppression[]>;
}

const COMMENT = new RegExp(`(?:^|\\s)(?:#|//|/\\*|;|<!--)[ \\t]{0,8}${DIRECTIVE}(?![\\w-])`);
const MOST_STACKED = 32;

function suppressionsIn(line: string, offset: number): InlineSuppression[] {
  const comment = COMMENT.exec(line);
  if (!comment) return [];
  const after = comment.index + comment[0].length;
  const names = [...(line.slice(after).split(/\s--|\*\//)[0] ?? '').matchAll(/[^\s,]+/g)];
  if (names.length === 0) return [{ selector: '', start: offset + after - DIRECTIVE.length, end: offset + after }];
  return names.map(({ 0: selector, index }) => ({
    selector,
    start: offset + after + index,
    end: offset + after + index + selector.length,
  }));
}

/** A comment cannot stand inside a command, so it covers the next line with its continuations and its here-document. */
function readSuppressions(text: string): InlineSuppressions {
  const byLine = new Map<number, readonly InlineSuppression[]>();
  if (!text.includes(DIRECTIVE)) return { all: [], byLine };
  const all: InlineSuppression[][] = [];
  let active: InlineSuppression[] = [];
  let closingWord: string | undefined;
  let offset = 0;
  for (const [index, line] of text.split('\n').entries()) {
    if (active.length > 0) byLine.set(index + 1, active);
    if (closingWord === line.trim()) closingWord = undefined;
    else if (active.length > 0) closingWord ??= /(?<!<)<<-? ?['"\\]?([A-Za-z_]\w*)/.exec(line)?.[1];
    const isBlankOrComment = /^\s*(#|\/\/|$)/.test(line);
    if (!isBlankOrComment && closingWord === undefined && !line.endsWith('\\')) active = [];
    const found = suppressionsIn(line, offset);
    if (found.length > 0) active = [...active, ...found].slice(-MOST_STACKED);
    all.push(found);
    offset += line.length + 1;
  }
  return { all: all.flat(), byLine };
}

export const inlineSuppressions = memoisePer((tree: Tree, path: string): InlineSuppressions => {
  const file = tree.file(path);
  return readSuppressions(file ? textOf(tree, file).text : '');
});

export function suppressorsOf(
  pkg: Package,
  { rule, file, line }: LintSoFar['findings'][number],
): (Ignore | InlineSuppression)[] {
  const inline = line === undefined ? [] : (inlineSuppressions(pkg.tree, file).byLine.get(line) ?? []);
  return [
    ...pkg.settings.ignores.filter(
      (ignore) => selects(ignore.selector, rule) && ignore.matches(pkg.tree.sourceOf(file)),
    ),
    ...inline.filter(({ selector }) => selects(selector, rule)),
  ];
}
