// Parsing is slow, so a file must first show signs of a browse root.

/** A folder of the system, or a listing of what a request names. */
const POSSIBLE_ROOT =
  /["'`]\/(?:\*|(?:etc|usr|var|root|s?bin|lib|boot|opt|tmp|mnt|volume0)\b[^"'`\n]{0,80})?["'`]|dir(?:Sync)?\(\s*(?:\$_|req)/g;
/** Most code has "/" only to compare, split or join text, as what stands before or after it shows. */
const TEXT_BEFORE = /([=!]=|\+|\bcase|(?:split|[iI]ndexOf|[sS]with|With|includes|plode)\()\s*$/;
const TEXT_AFTER = /^(\.join|\s*[=!]=)/;
const MAY_BROWSE =
  /(?:scan|open|list|read)dir(?:Sync)?\s*\(|iterdir|glob\s*\(|\.walk\s*\(|(?:Directory|Filesystem)Iterator|serveIndex|(?:brows(?:e|er)_?(?:root|dir|path)|root_?(?:dir|folder))[^;()]{0,60}["'`]\/|elfinder|file[ _-]?(?:browser|manager|explorer)/i;

export function isWorthParsing(text: string): boolean {
  for (const { 0: match, index } of text.matchAll(POSSIBLE_ROOT)) {
    const end = index + match.length;
    const isText =
      TEXT_BEFORE.test(text.slice(Math.max(0, index - 16), index)) || TEXT_AFTER.test(text.slice(end, end + 8));
    if (!isText || match.startsWith('dir')) return MAY_BROWSE.test(text);
  }
  return false;
}
