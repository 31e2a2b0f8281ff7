import { generalText } from '../analysis/config/document';
import { textOf } from '../analysis/text';
import { controlEntry } from '../package/control';
import type { Package } from '../package/package';
import { prose } from '../report/markdown-text';
import { clip } from '../words';

/** GitHub takes 125,000 characters. */
const LONGEST_NOTES = 120_000;

/** A changelog is plain text. One that Markdown would read as HTML, an image or a mention goes into a code block. */
function asText(changelog: string): string {
  if (!/<[!/?a-z]|!\[|(?<![a-z\d])@[a-z\d]|&(#|commat)|```|~~~/i.test(changelog)) return changelog;
  return changelog.replace(/^/gm, '    ');
}

function changelogOf({ tree }: Package): string {
  const entry = controlEntry(tree, 'changelog.txt');
  const file = entry && tree.file(entry.path);
  return file ? asText(textOf(tree, file).text.trim()) : '';
}

/** The changelog of the one package, or that of each under its name. */
export function releaseNotes(packages: readonly Package[]): string {
  const share = Math.floor(LONGEST_NOTES / packages.length);
  const sections = packages.map((pkg) => {
    const changelog = changelogOf(pkg);
    const title = ['package', 'version'].map((key) => generalText(pkg, key)).join(' ');
    return clip(packages.length > 1 ? `## ${prose(title)}\n\n${changelog}` : changelog, share);
  });
  return sections.join('\n\n');
}
