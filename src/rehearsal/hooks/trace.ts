// Reads what the shell's "set -x" wrote: which commands ran, on which lines, and which of them failed.
import { CONTROL } from '../../adm/layout';
import { homeOf } from '../../analysis/home';
import { siteOf } from '../../analysis/rehearsed/command-sites';
import { usualPath } from '../../analysis/rehearsed/spelling';
import type { Package } from '../../package/package';
import type { Failure, RanCommand } from '../../package/rehearsal-record';
import { distinctBy } from '../../support/collections';
import { isWithin, nameOf } from '../../support/paths';
import { clip } from '../../support/wording';

const [ENTRY, FIELD] = ['\x1e', '\x1f'];

/** $? is the status of the command before. */
export const TRACE_PROMPT = `${ENTRY}$LINENO${FIELD}$?${FIELD}`;

export interface Traced extends RanCommand {
  /** In a pipeline or beside a background job it may be another command's, so it counts only with an error message. */
  readonly status?: number;
}

const MOST_WORDS = 200;
const MOST_MESSAGES = 200;

function wordsOf(text: string): string[] {
  const quoted = text.match(/(?:'[^']*'|"[^"]*"|[^\s'"]+)+/g) ?? [];
  const words = quoted.slice(0, MOST_WORDS).map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2'));
  return words.slice(
    Math.max(
      0,
      words.findIndex((word) => !/^\w+=/.test(word)),
    ),
  );
}

/** The package's file that a script means by this path. */
function shippedPath(pkg: Package, path: string): string | undefined {
  const [home, usual] = [homeOf(pkg), usualPath(path)];
  const candidates = isWithin(usual, home) ? [usual.slice(home.length + 1)] : [path, `${CONTROL}/${nameOf(path)}`];
  return candidates.map((one) => pkg.tree.file(one)?.path).find(Boolean);
}

/** `lastStatus` is the hook's own. */
export function readTrace(pkg: Package, hookFile: string, trace: string, lastStatus: number | undefined): Traced[] {
  const entries = trace
    .split(ENTRY)
    .slice(1)
    .map((entry) => entry.split(FIELD));
  // The trace does not say which file a line is in, so the sourced files are tried too.
  const files = new Set([hookFile]);
  return entries.map(([line, , text = ''], index) => {
    const command = { line: Number(line), words: wordsOf(text) };
    const file = [...files].find((one) => siteOf(pkg, { ...command, file: one }));
    const [name, sourced = ''] = command.words;
    if (name === '.' || name === 'source') files.add(shippedPath(pkg, sourced) ?? hookFile);
    const next = entries[index + 1];
    return {
      ...command,
      file: file ?? hookFile,
      line: file ? command.line : 0,
      status: next ? Number(next[1]) : lastStatus,
    };
  });
}

/** The shell's own errors name their line, as in "post-install.sh: line 3: can't create x". */
function shellFailure(pkg: Package, hookFile: string, hookPath: string, row: string): Failure | undefined {
  const [, source, line, message = ''] = /^(?:(.+?): )?line (\d+): (.*)/.exec(row.slice(hookPath.length + 2)) ?? [];
  if (!row.startsWith(`${hookPath}: `) || line === undefined) return undefined;
  const file = source?.includes('/') ? shippedPath(pkg, source) : hookFile;
  return { file: file ?? hookFile, line: file ? Number(line) : 0, words: [], message };
}

const CLIENT_ERROR =
  /^(docker: |error\b|unknown (shorthand )?flag|"docker .*" requires|no configuration file|(open|stat) \/)/i;

function commandFailure(failed: readonly Traced[], row: string): Failure | undefined {
  const speaker = /^([\w.-]+): /.exec(row)?.[1];
  const suspects = failed.filter(({ words: [program = ''] }) =>
    nameOf(program).startsWith('docker') ? CLIENT_ERROR.test(row) : nameOf(program) === speaker,
  );
  const isNamed = ({ words }: Traced): boolean =>
    words.slice(1).some((word) => word.length > 2 && row.includes(word.replace(/^-.*=/, '')));
  const culprit = suspects.find(isNamed) ?? (suspects.length === 1 ? suspects[0] : undefined);
  return culprit && { file: culprit.file, line: culprit.line, words: culprit.words, message: row };
}

/** Pairs each error that was printed with the command that gave it. */
export function failuresIn(
  pkg: Package,
  hook: { file: string; path: string },
  trace: readonly Traced[],
  said: string,
): Failure[] {
  const failed = distinctBy(
    trace.filter(({ status }) => status),
    ({ file, line, words }) => [file, line, ...words].join(' '),
  );
  return [...new Set(said.split('\n'))]
    .slice(-MOST_MESSAGES)
    .map((row) => clip(row.trim(), 400))
    .flatMap((row) => shellFailure(pkg, hook.file, hook.path, row) ?? commandFailure(failed, row) ?? []);
}
