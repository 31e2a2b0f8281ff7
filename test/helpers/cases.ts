/** A table of cases, each named by its line. */
export const each = <const T>(lines: string[], caseOf: (line: string) => T) =>
  Object.fromEntries(lines.map((line) => [line, caseOf(line)]));
