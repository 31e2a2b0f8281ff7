// Finds each entry of a trace in the scripts. The trace gives a line but no file, so calls and sourced files are followed.
import type { SyntaxNode } from 'unbash';
import { CONTROL } from '../../adm/layout';
import { usualPath } from '../../adm/spelling';
import type { Package } from '../../package/package';
import type { TraceEntry } from '../../package/rehearsal-record';
import { isWithin, nameOf } from '../../support/paths';
import { homeOf } from '../home';
import { resolvePath } from '../shell/values/value';
import { isInBackground, isInSubstitution, syntaxOf, type Site, type Syntax } from './sites';

/** One call of a function, or one reading of a file. */
export interface Frame {
  readonly syntax: Syntax;
  readonly body: SyntaxNode;
  readonly caller?: Located;
}

export interface Located {
  /** Where `isExact` is not set, this is the site of the command before, such as the "eval" that ran it. */
  readonly site?: Site;
  readonly isExact: boolean;
  readonly frame?: Frame;
  readonly isBackground: boolean;
  /** It is the first command of the trap on EXIT. */
  readonly beginsTrap?: boolean;
  /** The function that it calls, or the package's file that it sources. */
  enters?: Frame;
}

const [MOST_DEPTH, LONGEST_PIPELINE] = [100, 8];

/** Between backticks the shell's line numbers are a little off. */
const NEAR_LINES = [1, -1, 2, -2, 3, 4, 5, 6, 7, 8];

const isPiped = ({ path }: Site): boolean => path.some(({ type }) => type === 'Pipeline');

const isLiteral = ({ text }: { text: string }): boolean => text === '[' || !/[$`*?[~]/.test(text);

/** 0 where the site cannot have given the entry. The more of its text the entry has, the higher. */
function fitOf({ node }: Site, { words, assignments = [], isMixed }: TraceEntry): number {
  if (isMixed) return 1;
  if (node.type === 'TestCommand') return words[0] === '[[' ? 3 : 0;
  if (!node.name) {
    const first = node.prefix.find((one) => one.type === 'Assignment');
    return words.length === 0 && assignments[0]?.split('=', 1)[0] === first?.name ? 3 : 0;
  }
  if (isLiteral(node.name) && node.name.value !== words[0]) return 0;
  const hasItsArgs = node.args.every((arg) => arg.type !== 'Word' || !isLiteral(arg) || words.includes(arg.value));
  return (isLiteral(node.name) ? 2 : 0.5) + Number(hasItsArgs) / (isLiteral(node.name) ? 1 : 2);
}

/** The words of a script's first command, up to the first that is not plain text. */
function leadingWords(script: string): string[] {
  const words = script.trim().split(/[;\n]/, 1)[0]?.split(/\s+/) ?? [];
  const end = words.findIndex((word) => !/^[\w./-]+$/.test(word));
  return words.slice(0, end < 0 ? undefined : end);
}

/** The package's file that a hook means by this path. CONTROL is elsewhere while there is no home. */
function shippedPath(pkg: Package, path: string): string {
  const [home, usual] = [homeOf(pkg), usualPath(path)];
  if (isWithin(usual, home)) return usual.slice(home.length + 1);
  return usual.includes(`/${CONTROL}/`) ? `${CONTROL}/${nameOf(path)}` : '';
}

export class Locator {
  /** By name. */
  readonly functions = new Map<string, Pick<Frame, 'syntax' | 'body'>>();
  private readonly stack: Frame[] = [];
  /** Those that run beside the stack: a function in the background. */
  private readonly detached: Frame[] = [];
  private readonly lastUse = new Map<Site, number>();
  private last?: Located;
  /** How the trap on EXIT begins. */
  private trap: readonly string[] = [];
  private count = 0;

  constructor(
    private readonly pkg: Package,
    hookFile: string,
  ) {
    const frame = this.read(hookFile);
    if (frame) this.stack.push(frame);
  }

  private read(file: string, caller?: Located): Frame | undefined {
    const syntax = syntaxOf(this.pkg.tree, file);
    if (!syntax) return undefined;
    for (const body of syntax.functions) this.functions.set(body.name.value, { syntax, body });
    return { syntax, body: syntax.script.ast, caller };
  }

  private best(entry: TraceEntry, line: number, isWanted: (site: Site) => boolean): [Site, Frame] | undefined {
    const candidates = [...this.stack.toReversed(), ...this.detached].flatMap((frame) =>
      frame.syntax
        .sitesOn(line)
        .filter((site) => site.path.at(-1) === frame.body && isWanted(site))
        .map((site) => ({ site, frame, fit: fitOf(site, entry) })),
    );
    // Of equals on one line, the one that has waited longest. An inner command runs before the one around it.
    const age = ({ site }: { site: Site }): number => this.lastUse.get(site) ?? 0;
    const [best] = candidates
      .filter(({ fit }) => fit > 0)
      .sort(
        (a, b) => b.fit - a.fit || (a.frame === b.frame ? age(a) - age(b) || a.site.node.end - b.site.node.end : 0),
      );
    return best && [best.site, best.frame];
  }

  /** A mixed entry has no words, so it takes a site that no entry just before or after it has. */
  private bestOfMixed(
    entry: TraceEntry,
    before: TraceEntry | undefined,
    after: readonly TraceEntry[],
  ): [Site, Frame] | undefined {
    const isFree = (site: Site): boolean =>
      this.count - (this.lastUse.get(site) ?? -Infinity) >= LONGEST_PIPELINE &&
      !after.some((other) => other.line === entry.line && fitOf(site, other) === 3);
    const isPaired = [before, after[0]].some((other) => other?.isMixed && other.line === entry.line);
    if (!isPaired || this.best(entry, entry.line, (site) => isPiped(site) || isInBackground(site)))
      return this.best(entry, entry.line, isFree);
    // Two of one line ran side by side. Where nothing on that line can, they are of a pipeline in backticks.
    const isWanted = (site: Site): boolean => isPiped(site) && isInSubstitution(site);
    const line = NEAR_LINES.map((offset) => entry.line + offset).find((near) => this.best(entry, near, isWanted));
    return line === undefined
      ? undefined
      : (this.best(entry, line, (site) => isWanted(site) && isFree(site)) ?? this.best(entry, line, isWanted));
  }

  /** Call it for each entry in turn, with the one before it and a few after it. */
  locate(entry: TraceEntry, before?: TraceEntry, after: readonly TraceEntry[] = []): Located {
    // A trap's commands are traced with the line of the command before, and may have that one's program.
    const isLikeTrap = this.trap.length > 0 && this.trap.every((word, at) => word === entry.words[at]);
    const mayBeIt = (site: Site): boolean => !isLikeTrap || fitOf(site, entry) !== 2;
    const isSubstituted = (site: Site): boolean => isInSubstitution(site) && fitOf(site, entry) >= 2 && mayBeIt(site);
    const found = NEAR_LINES.reduce(
      (known, offset) => known ?? this.best(entry, entry.line + offset, isSubstituted),
      (entry.isMixed ? this.bestOfMixed(entry, before, after) : undefined) ?? this.best(entry, entry.line, mayBeIt),
    );
    const [name, action = '', ...signals] = entry.words;
    if (name === 'trap' && signals.some((signal) => /^(EXIT|0)$/.test(signal))) this.trap = leadingWords(action);
    const [site, frame] = found ?? [this.last?.site, this.last?.frame];
    const isBackground = found !== undefined && (frame?.caller?.isBackground === true || isInBackground(found[0]));
    const located: Located = {
      site,
      frame,
      isExact: found !== undefined,
      isBackground,
      beginsTrap: isLikeTrap && !found,
    };
    if (found) this.lastUse.set(found[0], ++this.count);
    // A pipeline's other commands are traced while a function in it runs.
    const isBeside = isBackground || (site !== undefined && isPiped(site));
    if (frame && found && !isBeside && this.stack.includes(frame)) this.stack.length = this.stack.indexOf(frame) + 1;
    this.enter(entry, located);
    if (!isBackground) this.last = located;
    return located;
  }

  private enter({ words: [name = '', file = ''], cwd }: TraceEntry, caller: Located): void {
    const called = this.functions.get(name);
    const isSourced = name === '.' || name === 'source';
    const frame = isSourced
      ? this.read(shippedPath(this.pkg, resolvePath(cwd, file)), caller)
      : called && { ...called, caller };
    const frames = caller.isBackground ? this.detached : this.stack;
    caller.enters = frame;
    if (frame && frames.length < MOST_DEPTH) frames.push(frame);
  }
}
