// What the interpreter knows of a hook and a trace does not show: redirections, branches not taken, and the scripts that it starts.
import type { SyntaxNode } from 'unbash';
import type { Package } from '../../package/package';
import type { Place } from '../../package/place';
import type { PlannedStep } from '../../package/rehearsal-record';
import { groupBy } from '../../support/collections';
import type { Effect } from '../shell/effects';
import { effectsIn } from '../shell/life-cycle';
import { callChain } from '../shell/queries';
import type { Site } from './sites';

/** The word of the hook, or of a file that it sources, from which the effect comes. */
function originOf(effect: Effect): Place | undefined {
  const [outermost] = callChain(effect);
  if (outermost) return outermost.program.at;
  if ('arg' in effect) return effect.arg.at;
  return effect.type === 'command'
    ? effect.program.at
    : effect.type === 'unseen'
      ? effect.command?.program.at
      : undefined;
}

export class ReadEffects {
  private readonly placed: readonly { effect: Effect; at: Place }[];
  private readonly byWord: ReadonlyMap<string, { effect: Effect }[]>;

  constructor(pkg: Package, step: PlannedStep) {
    this.placed = effectsIn(pkg, step.journey, step).flatMap((effect) => {
      const at = originOf(effect);
      return at ? { effect, at } : [];
    });
    this.byWord = groupBy(this.placed, ({ at }) => `${at.start ?? ''} ${at.file}`);
  }

  private atWords({ at }: Site, words: readonly (SyntaxNode | undefined)[]): Effect[] {
    return words.flatMap(
      (word) => (word && this.byWord.get(`${word.pos} ${at.file}`)?.map(({ effect }) => effect)) ?? [],
    );
  }

  /** Those of its words, with all that happens in a script of the package that it starts. */
  ofWords(site: Site): Effect[] {
    return site.node.type === 'Command' ? this.atWords(site, [site.node.name, ...site.node.args]) : [];
  }

  /** Those of its own redirections, and of the blocks around it. */
  ofRedirections(site: Site): Effect[] {
    const around = site.path.filter((node, index) => index === 0 || node.type === 'Redirected');
    const redirects = around.flatMap((node) => ('redirects' in node ? node.redirects : []));
    return this.atWords(
      site,
      redirects.map((redirect) => (redirect.type === 'Redirect' ? redirect.target : undefined)),
    );
  }

  between(file: string, pos: number, end: number): Effect[] {
    return this.placed.flatMap(({ effect, at }) =>
      at.file === file && (at.start ?? -1) >= pos && (at.start ?? -1) < end ? effect : [],
    );
  }
}
