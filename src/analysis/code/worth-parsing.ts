// Parsing takes a hundred times as long as searching, so a file's text must first show that it may hold a browse root.
// These searches only choose files. The parser decides what is a finding.
import type { Span } from '../../support/json/node';
import { FROM_REQUEST, LISTS, systemFolderIn } from './listings';
import { fileManagerTest, rootsOutsideVolumes } from './roots';
import type { Source } from './sources';
import { stringsReaching } from './text-trail';

const SYSTEM_PATH = /["'`]\/(?:\*|(?:etc|usr|var|root|s?bin|lib|boot|opt|tmp|mnt|volume0)\b[^"'`\n]{0,80})?["'`]/g;
const LISTS_REQUEST = /dir(?:Sync)?\(\s*(?:\$_|req)/;
/** Most code has "/" only to compare, split or join text, as what stands before or after it shows. */
const TEXT_BEFORE = /([=!]=|\+|\bcase|(?:split|[iI]ndexOf|[sS]with|With|includes|plode)\()\s*$/;
const TEXT_AFTER = /^(\.join|\s*([=!]=|:))/;
const MAY_BROWSE =
  /(?:scan|open|list|read)dir(?:Sync)?\s*\(|iterdir|glob\s*\(|\.walk\s*\(|(?:Directory|Filesystem)Iterator|serveIndex|(?:brows(?:e|er)_?(?:root|dir|path)|root_?(?:dir|folder))[^;()]{0,60}["'`]\/|elfinder|file[ _-]?(?:browser|manager|explorer)/i;
/** A search that starts from one character, and looks back for the name, takes a third of the time. */
const MAY_LIST = /\((?<=(dir|dirSync|glob|walk|Iterator|serveIndex)\s{0,40}\()\s*/g;
/** What a method of Python's Path is called on: a variable, or a call with at most one more call in it. */
const LISTED_PATH = /(?:[\w.]*\((?:[^()]|\([^()]*\))*\)\s*\.(?:iterdir|r?glob)|\w+\s*\.iterdir)\s*\(\s*$/;
const LOOK_BACK = 120;

const textBefore = (text: string, end: number, length: number): string => text.slice(Math.max(0, end - length), end);
const valueOf = (text: string, { start, end }: Span): string => text.slice(start + 1, end - 1);

function isPlainText(text: string, { start, end }: Span): boolean {
  return TEXT_BEFORE.test(textBefore(text, start, 16)) || TEXT_AFTER.test(text.slice(end, end + 8));
}

/** Whether the last words before one of the paths may name a root, as in `root_dir =` and `['browse']['dir'] =`. */
function maySetRoot(source: Source, paths: readonly Span[]): boolean {
  const { text } = source;
  const isFileManager = fileManagerTest(source);
  return paths.some((path) => {
    const words = textBefore(text, path.start, LOOK_BACK)
      .replace(/\b[rbu]$/, '')
      .split(/\W+/)
      .filter(Boolean);
    const names = [1, 2, 3].map((length) => words.slice(-length).join(''));
    return names.some((name) => rootsOutsideVolumes(name, valueOf(text, path), isFileManager));
  });
}

/** Where each expression begins whose folder may be listed. */
function listedExpressions(text: string): number[] {
  return [...text.matchAll(MAY_LIST)].flatMap(({ 0: whole, 1: name, index }) => {
    const end = index + whole.length;
    const before = textBefore(text, end, LOOK_BACK);
    const receiver = name === 'dir' || name === 'glob' ? LISTED_PATH.exec(before) : null;
    if (receiver) return [end - receiver[0].length, end];
    return LISTS.test(/\b(\w+)\s*\(\s*$/.exec(before)?.[1] ?? '') ? [end] : [];
  });
}

function mayListRoot(text: string): boolean {
  const listed = listedExpressions(text);
  if (listed.some((start) => FROM_REQUEST.test(text.slice(start, start + LOOK_BACK)))) return true;
  for (const string of stringsReaching(text, listed)) {
    if (systemFolderIn(valueOf(text, string)) && !isPlainText(text, string)) return true;
  }
  return false;
}

export function isWorthParsing(source: Source): boolean {
  const { text } = source;
  const paths = [...text.matchAll(SYSTEM_PATH)]
    .map(({ 0: whole, index }) => ({ start: index, end: index + whole.length }))
    .filter((path) => !isPlainText(text, path));
  if (paths.length === 0 && !LISTS_REQUEST.test(text)) return false;
  return (text.includes('LocalFileSystem') || maySetRoot(source, paths) || mayListRoot(text)) && MAY_BROWSE.test(text);
}
