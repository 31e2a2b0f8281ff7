// Everything that the action prints goes through here, so that no text is obeyed and the token is never shown.
import { getInput, group } from '@actions/core';
import { inert, workflowCommand } from '../report/github';
import { failureOf } from '../support/errors';
import type { Severity } from '../support/severity';

const ANNOTATIONS_PER_LEVEL = 10;

/** A server or a proxy may quote the request in its answer. Only a real token is long enough to be worth hiding. */
export function withoutToken(text: string): string {
  const token = getInput('token');
  return token.length >= 8 ? text.replaceAll(token, '***') : text;
}

export class Log {
  /** What failed the step, beside the findings. */
  readonly failures: string[] = [];
  readonly #annotations = { error: 0, warning: 0, notice: 0 };

  info(text: string): void {
    console.log(inert(withoutToken(text)));
  }

  /** `command` is a whole workflow command, escaped already. */
  annotate(level: Severity, command: string): void {
    this.#annotations[level]++;
    console.log(command);
  }

  /** How many more annotations of this level GitHub will show for the step. */
  room(level: Severity): number {
    return Math.max(0, ANNOTATIONS_PER_LEVEL - this.#annotations[level]);
  }

  warn(message: string): void {
    this.annotate('warning', workflowCommand('warning', withoutToken(message)));
  }

  fail(message: string): void {
    const shown = withoutToken(message);
    if (this.failures.includes(shown)) return;
    this.failures.push(shown);
    this.annotate('error', workflowCommand('error', shown));
  }

  /** Folds away what `work` prints. */
  folded<T>(title: string, work: () => Promise<T>): Promise<T> {
    return group(inert(title), work);
  }

  /** Does one part of the work. If that throws, the step fails and the other parts still run. */
  async survive<T>(work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      this.fail(failureOf(error));
      return undefined;
    }
  }
}
