// Two versions compared, as GitHub's Markdown: for a job's summary, and a comment on a pull request.
import type { FootprintItem } from '../../analysis/footprint/item';
import type { ConfigChange, PackageDiff, ScriptChange } from '../../run/diff/package-diff';
import { count } from '../../support/wording';
import { FOOTPRINT_TITLES, footprintRow } from '../footprint-markdown';
import { code, prose, tableHead, tableRow } from '../markdown-text';
import { changeCounts, fileRows } from './file-rows';
import { isSame, lineCounts, numberedLines, SAME_FOOTPRINT, SAME_PACKAGE, sideNames, TITLES, valueText } from './parts';

export interface DiffMarkdownOptions {
  /** By default, what a comment may hold. */
  readonly mostBytes?: number;
  /** Where an item of the new version is in the repository. */
  readonly sourceUrl?: (item: FootprintItem) => string | undefined;
}

/** Lines that can be cut anywhere between `head` and `foot`. */
interface Block {
  readonly head: string;
  readonly lines: readonly string[];
  readonly foot?: string;
}

const COMMENT_BYTES = 65_000;
/** Kept free for the title, and for the line that counts what was cut. */
const RESERVED_BYTES = 200;
/** More changed lines than this would push the rest of a comment off the screen. */
const MOST_UNFOLDED_LINES = 30;

const table = (title: string, titles: readonly string[], lines: readonly string[]): Block => ({
  head: `**${title}**\n\n${tableHead(titles)}`,
  lines,
});

function configRow({ key, old, new: now }: ConfigChange): string {
  return tableRow([code(key), ...[old, now].map((value) => (value === undefined ? '' : code(valueText(value))))]);
}

function scriptBlocks(scripts: readonly ScriptChange[]): Block[] {
  const shown = scripts.map((script) => ({ script, lines: numberedLines(script) }));
  const isShort = shown.reduce((sum, { lines }) => sum + lines.length, 0) <= MOST_UNFOLDED_LINES;
  return shown.map(({ script, lines }) => {
    const title = `${code(script.path)} ${script.change} (${lineCounts(script)})`;
    if (isShort) return { head: `${title}\n\n\`\`\`diff`, lines, foot: '```' };
    // Markdown is read inside <summary> only after an empty line.
    return { head: `<details><summary>\n\n${title}\n\n</summary>\n\n\`\`\`diff`, lines, foot: '```\n\n</details>' };
  });
}

/** Past the limit the scripts' lines are cut first, and what is newly done to a NAS last. */
export function diffMarkdown(
  diff: PackageDiff,
  { mostBytes = COMMENT_BYTES, sourceUrl }: DiffMarkdownOptions = {},
): string {
  const { footprint, config, hooks, files } = diff;
  const opening = [
    `### From ${sideNames(diff).map(code).join(' to ')}`,
    ...(footprint.added.length > 0 ? [] : [isSame(diff) ? SAME_PACKAGE : SAME_FOOTPRINT]),
  ];
  const blocks = [
    table(
      TITLES.added,
      FOOTPRINT_TITLES,
      footprint.added.map((item) => footprintRow(item, sourceUrl?.(item))),
    ),
    table(
      TITLES.removed,
      FOOTPRINT_TITLES,
      footprint.removed.map((item) => footprintRow(item)),
    ),
    table(TITLES.config, ['Key', 'Old', 'New'], config.map(configRow)),
    table(
      `${TITLES.files}: ${changeCounts(files)}`,
      ['Change', 'Path', 'How'],
      fileRows(files).map(({ change, path, detail }) => tableRow([change, code(path), prose(detail)])),
    ),
    ...scriptBlocks(hooks),
  ];
  let left = mostBytes - RESERVED_BYTES - Buffer.byteLength(opening.join());
  let cut = 0;
  const fits = (text: string): boolean => (left -= Buffer.byteLength(text) + 1) >= 0;
  const shown = blocks.flatMap(({ head, lines, foot }) => {
    const kept = lines.length > 0 && fits(`${head}\n\n${foot ?? ''}`) ? lines.filter(fits) : [];
    cut += lines.length - kept.length;
    return kept.length > 0 ? [head, ...kept, ...(foot ? [foot] : [])].join('\n') : [];
  });
  const closing =
    cut > 0 ? [`Cut at GitHub's size limit: ${count(cut, 'more line')}. \`asustor-apk diff\` shows them all.`] : [];
  return `${[...opening, ...shown, ...closing].join('\n\n')}\n`;
}
