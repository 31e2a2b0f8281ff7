// A GitHub runner obeys "::" at the start of a line of a step's output, and "##[" anywhere in it.

const LEADING_COLONS = /^((?:[^\S\n]|\p{Cf})*)(?=:\p{Cf}*:)/gmu;
const ANY_BRACKET = /(#\p{Cf}*#\p{Cf}*)\[/gu;
/** Each command's name starts with three letters. */
const NAMED_BRACKET = /(#\p{Cf}*#\p{Cf}*)\[(?=(?:\p{Cf}*[a-z]){3})/giu;

const escaped = (text: string, bracket: RegExp): string =>
  text.replace(LEADING_COLONS, '$1\\').replace(bracket, '$1\\[');

/** Leaves nothing that looks like a command. */
export const withoutCommandMarks = (text: string): string => escaped(text, ANY_BRACKET);

/** For a report that is read on a terminal too: shell code such as ${name##[0-9]} stays as it is written. */
export const withoutCommands = (text: string): string => escaped(text, NAMED_BRACKET);
