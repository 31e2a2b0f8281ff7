// A command's place in its script, and what the syntax around it says.
import {
  forEachChild,
  type Case,
  type Command,
  type For,
  type Function as FunctionNode,
  type SyntaxNode,
  type TestCommand,
} from 'unbash';
import type { Place } from '../../package/place';
import { treeFact, type Tree } from '../../package/tree';
import { groupBy } from '../../support/collections';
import { PARSED_FILE_BYTES } from '../../support/limits';
import { Lines } from '../../support/lines';
import { hasTrait } from '../shell/commands/table';
import { handlingAt } from '../shell/failures';
import { nodesUnder, scriptOf, spanIn, variableIn, type Script } from '../shell/script';

export interface Site {
  readonly syntax: Syntax;
  readonly node: Command | TestCommand;
  readonly at: Place;
  readonly line: number;
  /** The node, and then each one around it, up to its function or its file. */
  readonly path: readonly SyntaxNode[];
}

/** A script with the indexes that lead from a trace to its nodes. */
export class Syntax {
  readonly sites: Site[] = [];
  readonly functions: readonly FunctionNode[];
  /** They branch on a word, and not on a command. They are listed by their function, or their file. */
  readonly choices: ReadonlyMap<SyntaxNode, readonly (Case | For)[]>;
  private readonly loops: readonly SyntaxNode[];
  private readonly byLine: Map<number, { site: Site }[]>;

  constructor(readonly script: Script) {
    const lines = new Lines(script.source.text);
    const parents = new Map<SyntaxNode, SyntaxNode>();
    const pathFrom = (node: SyntaxNode): SyntaxNode[] => {
      const path = [node];
      for (let up = parents.get(node); up; up = up.type === 'Function' ? undefined : parents.get(up)) path.push(up);
      return path;
    };
    for (const node of script.nodes) {
      if (node.type !== 'Function') forEachChild(node, (child) => parents.set(child, node));
      else parents.set(node.body, node);
      if (node.type !== 'Command' && node.type !== 'TestCommand') continue;
      const path = pathFrom(node);
      this.sites.push({ syntax: this, node, path, at: spanIn(script.path, node), line: lines.position(node.pos).line });
    }
    this.functions = script.nodes.filter((node) => node.type === 'Function');
    this.choices = groupBy(
      script.nodes.filter((node) => node.type === 'Case' || node.type === 'For'),
      (node) => pathFrom(node).at(-1) ?? node,
    );
    this.loops = script.nodes.filter((node) => node.type === 'While' || node.type === 'For');
    // The shell counts a command that spans lines on its first or its last, by its version.
    const ends = this.sites.flatMap((site) =>
      [...new Set([site.line, lines.position(site.node.end).line])].map((line) => ({ site, line })),
    );
    this.byLine = groupBy(ends, ({ line }) => line);
  }

  /** The innermost loop that holds the node. */
  loopAround({ pos, end }: SyntaxNode): SyntaxNode | undefined {
    return this.loops.findLast((loop) => loop.pos < pos && end <= loop.end);
  }

  sitesOn(line: number): Site[] {
    return this.byLine.get(line)?.map(({ site }) => site) ?? [];
  }
}

const syntaxes = treeFact(() => new Map<Script, Syntax>());

export function syntaxOf(tree: Tree, path: string): Syntax | undefined {
  const entry = tree.file(path);
  if (!entry || entry.size > PARSED_FILE_BYTES) return undefined;
  const script = scriptOf(tree, entry);
  const syntax = syntaxes(tree).get(script) ?? new Syntax(script);
  syntaxes(tree).set(script, syntax);
  return syntax;
}

export const siteAt = (tree: Tree, { file, start = -1 }: Place): Site | undefined =>
  syntaxOf(tree, file)?.sites.findLast(({ node }) => node.pos <= start && start < node.end);

/** The parts of `node` whose result decides whether, or how often, its part `child` runs. */
export function conditionsFor(node: SyntaxNode, child: SyntaxNode): readonly SyntaxNode[] {
  const before = (parts: readonly SyntaxNode[]): SyntaxNode[] => parts.filter(({ end }) => end <= child.pos);
  if (node.type === 'AndOr') return before(node.commands);
  if (node.type === 'If') return before([node.clause, ...node.elif.map(({ clause }) => clause)]);
  if (node.type === 'Elif' || node.type === 'While') return before([node.clause]);
  if (node.type === 'Case') return before([node.word]);
  return node.type === 'For' ? before(node.wordlist ?? []) : [];
}

/** Each construct around the command that branches on its status, with the part of it that holds the command. */
export function branchesOn({ path }: Site): { node: SyntaxNode; part: SyntaxNode }[] {
  return path.flatMap((part, index) => {
    const node = path[index + 1];
    const isLast = node?.type === 'AndOr' && node.commands.at(-1) === part;
    const isCondition = node && (node.type === 'AndOr' ? !isLast : 'clause' in node && node.clause === part);
    if (!isCondition) return [];
    return { node: node.type === 'Elif' ? (path[index + 2] ?? node) : node, part };
  });
}

export const commandsUnder = (node: SyntaxNode): Command[] => nodesUnder(node).filter((one) => one.type === 'Command');

const nameOf = ({ name }: Command): string => name?.value.replace(/.*\//, '') ?? '';

/** What a script does about a command's failure: nothing, it goes on by choice, it gives up, or it does something else. */
export type Handling = 'none' | 'ignored' | 'fatal' | 'tested';

export function handlingOf(site: Site): Handling {
  const { isTested, isFatal, isPolled } = handlingAt(site.syntax.script, site.node.pos);
  const [branch] = branchesOn(site);
  if (!isTested || !branch) return isTested ? 'tested' : 'none';
  const others = commandsUnder(branch.node).filter(({ pos }) => pos >= branch.part.end);
  if (others.map(nameOf).every((name) => name === 'true' || name === ':' || hasTrait(name, 'prints'))) return 'ignored';
  return isFatal && !isPolled ? 'fatal' : 'tested';
}

/** The redirections that give the command, or a block around it, its standard input. */
export const inputsAround = (site: Site | undefined): SyntaxNode[] =>
  (site?.path ?? [])
    .flatMap((node) => ('redirects' in node ? node.redirects : []))
    .filter(({ operator }) => operator.startsWith('<'));

/** Whether the builtin runs text that the script does not hold, and so may set any variable. */
export const runsText = (name = ''): boolean => /^(\.|source|eval)$/.test(name);

export const isInBackground = ({ path }: Site): boolean =>
  path.some((node) => node.type === 'Statement' && node.background);

export const isInSubstitution = ({ path }: Site): boolean => path.some(({ type }) => type === 'CommandExpansion');

/** The variables that a node reads, apart from those of the commands that are substituted into it. */
export function variablesIn(root: SyntaxNode): string[] {
  const names: string[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const name = node.type === 'ArithmeticWord' ? node.value.replace(/^\$/, '') : variableIn(node)?.name;
    if (name !== undefined) names.push(name);
    if (node.type !== 'CommandExpansion') forEachChild(node, (child) => pending.push(child));
  }
  return names;
}

/** Whether its function only wraps what the caller gives, as "die" and "run" do, so that the call is the place to mark. */
export function isInWrapper({ node, path }: Site): boolean {
  const owner = path.at(-1);
  if (owner?.type !== 'Function') return false;
  const nodes = nodesUnder(owner);
  const isOnlyExit =
    node.type === 'Command' && nameOf(node) === 'exit' && !nodes.some((one) => 'clause' in one || one.type === 'AndOr');
  return isOnlyExit || nodes.some((one) => one.type === 'Command' && one.name?.text === '"$@"');
}
