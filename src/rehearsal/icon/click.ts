// A user's click on the desktop icon.
import { setTimeout as delay } from 'node:timers/promises';
import type { IconAddress } from '../../analysis/config/icon';
import type { Click } from '../../package/rehearsal-record';
import type { Sandbox } from '../sandbox/sandbox';
import { answerTo } from './fetch';

const POLL_MILLISECONDS = 250;

/** An app may listen before it has its pages, and mostly says so with a 503. */
const secondsToMend = (answer: Click['answer']): number =>
  typeof answer !== 'number' ? 0 : answer >= 500 ? 15 : answer === 404 ? 10 : 0;

/** `isStarting`: a bad answer may still mend itself. */
export async function click(
  sandbox: Sandbox,
  address: IconAddress,
  isStarting: boolean,
): Promise<Pick<Click, 'answer' | 'otherAnswer'>> {
  const began = performance.now();
  let answer = await answerTo(sandbox, address);
  while (isStarting && performance.now() - began < secondsToMend(answer) * 1000) {
    await delay(POLL_MILLISECONDS);
    answer = await answerTo(sandbox, address);
  }
  // An HTTPS server may answer plain HTTP with a 400.
  if (typeof answer === 'number' && answer !== 400) return { answer };
  const protocol = address.protocol === 'http' ? 'https' : 'http';
  return { answer, otherAnswer: await answerTo(sandbox, { ...address, protocol }) };
}
