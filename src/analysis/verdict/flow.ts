// Carries causes through one shell: by variables, statuses, pipes, substitutions, calls and branches.
import type { SyntaxNode } from 'unbash';
import type { Place } from '../../package/place';
import { hasTrait } from '../shell/commands/table';
import { namesAssignedBy } from '../shell/queries';
import { nodesUnder, spanIn } from '../shell/script';
import { isKnown } from '../shell/values/value';
import { firstOf, type Cause, type Edge } from './causes';
import { callersOf, pipelineOf, type TracedCommand } from './commands';
import type { Frame, Located, Locator } from './locate';
import {
  branchesOn,
  commandsUnder,
  conditionsFor,
  inputsAround,
  runsText,
  variablesIn,
  type Site,
  type Syntax,
} from './sites';

/** A part of a script that would have run otherwise on a NAS. */
export interface Span {
  readonly file: string;
  readonly pos: number;
  readonly end: number;
}

/** For one call: the nodes whose status, and whose output, depends on a cause. */
interface FrameState {
  readonly statuses: Map<SyntaxNode, Cause>;
  readonly outputs: Map<SyntaxNode, Cause>;
  /** The loops that a NAS may have left, or gone on with, sooner. */
  readonly loops: Map<SyntaxNode, Cause>;
  /** What the arguments depend on. */
  args?: Cause;
  /** What it depends on that the call runs, or has not returned. */
  control?: Cause;
}

/** Stands, among the variables, for the files that "exec" has opened. */
export const DESCRIPTORS = '<&';

export class Flow {
  private readonly frames = new Map<Frame | undefined, FrameState>();
  private readonly variables = new Map<string, Cause | undefined>();
  private readonly decided = new Set<SyntaxNode>();
  private lastStatus?: Cause;
  /** The same, for the jobs in the background. */
  private lastJobStatus?: Cause;
  /** A sourced file or an "eval" that is not as on a NAS may set any variable. */
  setsAny?: Edge;
  /** What it depends on that the script has not exited. */
  private control?: Cause;

  /** `inherited` tells of a variable that the script has not set, `matched` of a pattern that a loop goes through, and `onSkip` hears of each branch that a cause decides. */
  constructor(
    private readonly locator: Locator,
    private readonly inherited: (name: string, reader: Site) => Cause | undefined,
    private readonly matched: (pattern: string, at: Place) => Cause | undefined,
    private readonly onSkip: (spans: readonly Span[], edge: Edge, isExit: boolean) => void,
  ) {}

  private stateOf(frame: Frame | undefined): FrameState {
    const state = this.frames.get(frame) ?? { statuses: new Map(), outputs: new Map(), loops: new Map() };
    this.frames.set(frame, state);
    return state;
  }

  valueOf(name: string, { site, frame, isBackground }: Located): Cause | undefined {
    if (name === '?') return isBackground ? this.lastJobStatus : this.lastStatus;
    if (/^([1-9]|[@*#])$/.test(name)) return this.stateOf(frame).args;
    if (this.variables.has(name) || !site) return this.variables.get(name);
    return this.inherited(name, site);
  }

  private inputOf(node: SyntaxNode, where: Located): Cause | undefined {
    const { outputs } = this.stateOf(where.frame);
    const substituted = [...outputs].flatMap(([one, cause]) =>
      one.type === 'CommandExpansion' && this.isOwnSubstitution(one, node) ? cause : [],
    );
    const file = where.frame?.syntax.script.path ?? '';
    const pattern =
      node.type === 'Word' && node.text.includes('*') ? this.matched(node.value, spanIn(file, node)) : undefined;
    return firstOf([...variablesIn(node).map((name) => this.valueOf(name, where)), ...substituted, pattern]);
  }

  private isOwnSubstitution({ pos, end }: SyntaxNode, node: SyntaxNode): boolean {
    const redirects = 'redirects' in node ? node.redirects : [node];
    const bodies = redirects.flatMap((one) => (one.type === 'HereDoc' ? one.body : []));
    return [node, ...bodies].some((outer) => outer.pos <= pos && end <= outer.end);
  }

  /** What its words and its standard input depend on. */
  dataOf(one: TracedCommand): Cause | undefined {
    const { site } = one;
    if (!site) return undefined;
    const piped = [one, ...callersOf(one)].flatMap(({ site: outer, frame }) => {
      const { parts = [], part } = pipelineOf(outer) ?? {};
      return parts.flatMap((other) => (part && other.end <= part.pos && this.stateOf(frame).outputs.get(other)) || []);
    });
    const readsInput = one.command.name === 'read' || hasTrait(one.command.name, 'filter');
    const redirected = (readsInput ? [one, ...callersOf(one)] : []).flatMap((outer) =>
      inputsAround(outer.site).map((input) => this.inputOf(input, outer)),
    );
    // A file that cannot be opened has nothing to do with the text that was to go into it.
    if (site.node.type === 'Command' && one.words.length === 0 && one.output.includes("can't create"))
      return firstOf(
        site.node.redirects.map((target) => (target.type === 'Redirect' ? this.inputOf(target, one) : undefined)),
      );
    const opened = one.command.name === 'read' ? this.variables.get(DESCRIPTORS) : undefined;
    const passesStatusOn = /^(exit|return)$/.test(one.command.name) && one.words.length === 1;
    return firstOf([
      this.inputOf(site.node, one),
      ...piped,
      ...redirected,
      opened,
      passesStatusOn ? this.lastStatus : undefined,
    ]);
  }

  /** What it depends on that the command runs at all. */
  controlOf(one: TracedCommand): Cause | undefined {
    const { statuses, loops, control } = this.stateOf(one.frame);
    const path = one.site?.path ?? [];
    this.decideByValues(one);
    const conditions = path.flatMap((child, at) => {
      const node = path[at + 1];
      // A loop's condition runs again because of what it gave before.
      const own = node?.type === 'While' ? [node.clause] : [];
      return node ? [...conditionsFor(node, child), ...own] : [];
    });
    const causes = conditions.map((node) => (node.type === 'Word' ? this.inputOf(node, one) : statuses.get(node)));
    return firstOf([...causes, ...path.map((node) => loops.get(node)), control, this.control]);
  }

  /** A "case" or a "for" leaves no entry in the trace, so those before the command are looked at. */
  decideByValues(where: Located, before = where.site?.node.pos ?? 0): void {
    const { frame } = where;
    if (!frame) return;
    for (const node of frame.syntax.choices.get(frame.body) ?? []) {
      if (this.decided.has(node) || node.pos >= before) continue;
      const words = node.type === 'Case' ? [node.word] : (node.wordlist ?? []);
      const cause = firstOf(words.map((word) => this.inputOf(word, where)));
      if (cause) this.decide(node, frame, cause);
    }
  }

  /** The node, and the functions that it calls. */
  private reachOf(
    node: SyntaxNode,
    syntax: Syntax,
    from: number,
  ): { syntax: Syntax; body: SyntaxNode; from: number }[] {
    const reach = [{ syntax, body: node, from }];
    for (const part of reach) {
      for (const { name, pos } of commandsUnder(part.body)) {
        const called = pos >= part.from ? this.locator.functions.get(name?.value ?? '') : undefined;
        if (called && !reach.some(({ body }) => body === called.body)) reach.push({ ...called, from: called.body.pos });
      }
    }
    return reach;
  }

  /** On a NAS, another way through the node may be taken, from the offset `from` on. */
  private skip(node: SyntaxNode, syntax: Syntax, cause: Edge, from: number, isExit = false): void {
    const reach = this.reachOf(node, syntax, from);
    const assigning = reach.flatMap((part) => nodesUnder(part.body).filter(({ pos }) => pos >= part.from));
    for (const name of assigning.flatMap(namesAssignedBy))
      this.assign(name, firstOf([this.variables.get(name), cause]));
    if (assigning.some((one) => one.type === 'Command' && runsText(one.name?.value))) this.setsAny ??= cause;
    this.onSkip(
      reach.map((part) => ({ file: part.syntax.script.path, pos: part.from, end: part.body.end })),
      cause,
      isExit,
    );
  }

  private decide(node: SyntaxNode, frame: Frame, cause: Cause, from = node.pos): void {
    if (cause.type !== 'edge') return;
    if (!this.decided.has(node)) this.skip(node, frame.syntax, cause, from);
    this.decided.add(node);
    // An exit with a failure that was not taken hides nothing: the hook would have failed there.
    for (const { name, args } of commandsUnder(node)) {
      const isSuccess = !/^[1-9]\d*$/.test(args[0]?.text ?? '');
      if (name?.value === 'exit' && isSuccess) this.control ??= cause;
      if (name?.value === 'return' && isSuccess) this.stateOf(frame).control ??= cause;
      const loop = /^(break|continue)$/.test(name?.value ?? '') && frame.syntax.loopAround(node);
      if (loop && !this.decided.has(loop)) this.skip(loop, frame.syntax, cause, loop.pos);
      if (loop) this.stateOf(frame).loops.set(loop, cause);
      if (loop) this.decided.add(loop);
    }
  }

  /** An "exit" or a "return" that a cause led to has cut off the rest. */
  leave(one: TracedCommand, cause: Edge, isExit: boolean): void {
    const left = isExit ? [one, ...callersOf(one)] : [one];
    for (const { site, frame } of left) {
      const rest = site?.path.find(({ type }) => type === 'CaseItem') ?? frame?.body;
      if (site && frame && rest) this.skip(rest, frame.syntax, cause, site.node.end, isExit);
    }
  }

  assign(name: string, cause: Cause | undefined): void {
    this.variables.set(name, cause);
  }

  setArguments({ frame }: Located, cause: Cause | undefined): void {
    this.stateOf(frame).args = cause;
  }

  /** Where the path of a redirection is not known, as one from mktemp, the variables that name it carry the cause. */
  spoilTargets(one: TracedCommand, cause: Cause): void {
    const targets = one.actions.flatMap((action) =>
      action.type === 'create' && !isKnown(action.path) ? action.arg.at : [],
    );
    const redirects = (one.site?.path ?? []).flatMap((node) => ('redirects' in node ? node.redirects : []));
    const names = redirects
      .filter(({ pos, end }) => targets.some(({ start = -1 }) => pos <= start && start < end))
      .flatMap(variablesIn);
    const given = names.some((name) => /^\d$/.test(name))
      ? callersOf(one).flatMap(({ site }) => (site ? variablesIn(site.node) : []))
      : [];
    for (const name of [...names, ...given]) this.assign(name, cause);
  }

  enter({ enters, frame, command }: TracedCommand, args: Cause | undefined, control: Cause | undefined): void {
    const isSourced = command.name === '.' || command.name === 'source';
    Object.assign(this.stateOf(enters), { args: isSourced ? this.stateOf(frame).args : args, control });
  }

  /** What the command's status and its output depend on. They become those of the calls that it may end. */
  finish(one: TracedCommand, status: Cause | undefined, output: Cause | undefined, next?: TracedCommand): void {
    this[one.isBackground ? 'lastJobStatus' : 'lastStatus'] = status;
    const open = new Set(next ? [next, ...callersOf(next)].map(({ frame }) => frame) : []);
    let isReturned = true;
    for (const { site, frame } of [one, ...callersOf(one)]) {
      if (!site || !frame) continue;
      const { statuses, outputs } = this.stateOf(frame);
      for (const node of site.path) {
        if (output) outputs.set(node, firstOf([outputs.get(node), output]) ?? output);
        if (status && isReturned) statuses.set(node, firstOf([statuses.get(node), status]) ?? status);
      }
      if (status && isReturned)
        for (const { node, part } of branchesOn(site)) this.decide(node, frame, status, part.end);
      isReturned &&= !open.has(frame);
    }
  }
}
