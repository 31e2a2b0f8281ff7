import type { Redirection } from 'unbash';
import type { Arg } from '../effects';
import { discardsErrors } from '../failures';
import { computed } from '../values/document';
import { expandHereDocument, expandText } from '../values/word-expansion';
import { changed, pathOf, placeOfNode, recorderOf, type Context, type Outcome } from './context';

interface Sink {
  readonly arg: Arg;
  readonly appends: boolean;
  readonly takesOutput: boolean;
}

/** Runs `body` with its input and output as the redirections have them, and records the files that they touch. */
export function withRedirects(
  redirects: readonly Redirection[],
  context: Context,
  body: (context: Context) => Outcome,
): Outcome {
  if (redirects.length === 0) return body(context);
  let { stdin, isTolerated } = context;
  let divertsOutput = false;
  const sinks: Sink[] = [];
  for (const redirect of redirects) {
    if (redirect.type === 'HereDoc') stdin = expandHereDocument(redirect, context);
    if (redirect.type === 'HereDoc' || !redirect.target) continue;
    const { operator, descriptor, target } = redirect;
    const arg = { value: expandText(target, context), at: placeOfNode(context, target) };
    const stream = descriptor?.type === 'FileDescriptor' ? descriptor.value : 1;
    if (operator === '<<<') stdin = computed(arg.value, arg.at);
    if (operator === '<') {
      recorderOf(context).use(arg);
      stdin = context.world.contentAt(pathOf(context, arg));
    }
    if (operator.startsWith('<')) continue;
    divertsOutput ||= stream === 1;
    isTolerated ||= discardsErrors(redirect, arg.value);
    if (arg.value !== '/dev/null' && operator !== '>&')
      sinks.push({ arg, appends: operator.endsWith('>>'), takesOutput: stream === 1 });
  }
  for (const { arg } of sinks) recorderOf(changed(context, { isTolerated })).needFolder(arg);
  const captures = divertsOutput ? sinks.length > 0 : context.captures;
  const outcome = body(changed(context, { stdin, isTolerated, captures }));
  for (const { arg, appends, takesOutput } of sinks) {
    recorderOf(context).create(arg, 'file', { appends, content: takesOutput ? outcome.output : undefined });
  }
  return divertsOutput ? { ...outcome, output: undefined } : outcome;
}
