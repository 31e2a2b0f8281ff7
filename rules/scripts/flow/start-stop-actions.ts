import { misspeltActions } from '../../../src/analysis/misspelt-actions';
import { hasTrait } from '../../../src/analysis/shell/commands/table';
import { ofType, type Effect, type EffectOf } from '../../../src/analysis/shell/effects';
import { hookScript, shellOf } from '../../../src/analysis/shell/life-cycle';
import { spanIn, variableIn } from '../../../src/analysis/shell/script';
import type { Fault, Rule } from '../../../src/lint/rule';
import { list, quote } from '../../../src/support/wording';
import { guide } from '../../data/authorities';
import { startStopWith } from '../../data/sample-scripts';

const START = '  start) /usr/local/AppCentral/notes/bin/notesd >/dev/null 2>&1 & ;;';

export const startStopActions: Rule = {
  id: 'scripts/start-stop-actions',
  severity: 'warning',
  summary: 'start-stop.sh does not handle start, or does not handle stop.',
  why: 'ADM calls it with "start" at boot and when the app is enabled, and with "stop" before an upgrade, a removal or a shutdown. A script that passes the word on to another program is accepted.',
  authority: guide('3.1.1'),
  examples: { wrong: startStopWith(START), right: startStopWith(START, '  stop) killall notesd ;;') },
  *check(pkg): Iterable<Fault> {
    const script = hookScript(pkg, 'start-stop.sh');
    const world = shellOf(pkg);
    if (!script || !world.isComplete) return;
    const effectsOn = (action: string): Effect[] => world.effects.filter(({ run }) => run.action === action);
    const commandsOn = (action: string): EffectOf<'command'>[] =>
      ofType(effectsOn(action), 'command').filter(({ name }) => !hasTrait(name, 'prints', 'waits', 'edits-words'));
    const isPicked = (action: string): boolean =>
      effectsOn(action).some(({ type }) => type === 'dispatch') ||
      commandsOn(action).some(({ args }) => args.some(({ value }) => value === action));
    const looksAtAction = script.nodes.some((node) => node.type === 'Case' || variableIn(node)?.name === '1');
    const isDelegated =
      !looksAtAction && effectsOn('start').some((effect) => effect.type === 'use' && effect.how === 'source');
    const isUnclear = looksAtAction && !isPicked('start') && !isPicked('stop');
    if (isDelegated || (isUnclear && commandsOn('start').some(({ isConditional }) => isConditional))) return;
    const startPlaces = new Set(commandsOn('start').map(({ program }) => program.at.start));
    const stopPlaces = new Set(commandsOn('stop').map(({ program }) => program.at.start));
    // An "else" or a "*)" may do the work of the action that is not named.
    const hasStart = isPicked('start') || [...startPlaces].some((at) => !looksAtAction || !stopPlaces.has(at));
    const hasStop =
      isPicked('stop') ||
      (looksAtAction
        ? [...stopPlaces].some((at) => !startPlaces.has(at))
        : effectsOn('stop').some(({ type }) => type === 'signal'));
    if (!looksAtAction && startPlaces.size === 0) return;
    const missing = [...(hasStart ? [] : ['start']), ...(hasStop ? [] : ['stop'])].filter(
      (action) => !misspeltActions(pkg).some(({ meant }) => meant === action),
    );
    if (missing.length === 0) return;
    const branches = missing.map((action) => `"${action})"`);
    const dispatch = script.nodes.find((node) => node.type === 'Case' && /1/.test(node.word.text));
    yield {
      at: dispatch?.type === 'Case' ? spanIn(script.path, dispatch.word) : { file: script.path },
      problem: `start-stop.sh does not handle ${list(missing.map(quote), 'or')}, so ADM cannot ${missing.includes('start') ? 'start the app' : 'stop the app before an upgrade or a shutdown'}.`,
      advice: `Add ${list(branches, 'and')} to a case "$1" statement.`,
    };
  },
};
