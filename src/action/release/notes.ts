import { changelogOf } from '../../analysis/changelog';
import { generalText } from '../../analysis/config/document';
import type { Package } from '../../package/package';
import { prose } from '../../report/markdown-text';
import { clip } from '../../support/wording';

/** GitHub takes 125,000 characters. */
const LONGEST_NOTES = 120_000;

export const fitted = (notes: string): string => clip(notes, LONGEST_NOTES);

/** A changelog is plain text. One that Markdown would read as HTML, an image or a mention goes into a code block. */
function asText(changelog: string): string {
  if (!/<[!/?a-z]|!\[|(?<![a-z\d])@[a-z\d]|&(#|commat)|```|~~~/i.test(changelog)) return changelog;
  return changelog.replace(/^/gm, '    ');
}

const titleOf = (build: Package): string => ['package', 'version'].map((key) => generalText(build, key)).join(' ');

/** The changelog of the one package, or that of each under its name. Its builds for several processors count as one. */
export function changelogNotes(builds: readonly Package[]): string {
  const packages = new Map(builds.map((build) => [titleOf(build), build]));
  const share = Math.floor(LONGEST_NOTES / packages.size);
  const sections = [...packages].map(([title, build]) => {
    const changelog = asText(changelogOf(build)?.text ?? '');
    return clip(packages.size > 1 ? `## ${prose(title)}\n\n${changelog}` : changelog, share);
  });
  return sections.join('\n\n');
}
