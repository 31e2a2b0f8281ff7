const unescaped = (text: string) => text.replace(/%(0D|0A|3A|2C|25)/g, (code) => decodeURIComponent(code));

/** The commands that a runner would obey in this log, in either of its two syntaxes. */
export function commandsIn(log: string) {
  return log.split(/\r\n|\r|\n/).flatMap((line): Record<string, string>[] => {
    const [, command, properties = '', message] =
      /^\s*::([^ :]+)(?: (.*?))?::(.*)$/s.exec(line) ?? /##\[([^ \]]+)(?: (.*?))?\](.*)$/s.exec(line) ?? [];
    if (!command) return [];
    const pairs = properties
      .split(',')
      .filter(Boolean)
      .map((pair) => pair.split(/=(.*)/s, 2).map(unescaped));
    return [{ command, ...Object.fromEntries(pairs), message: unescaped(message) }];
  });
}
