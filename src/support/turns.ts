const TURN_MS = 4;

let [turnEnds, waiting] = [0, 0];

/**
 * Await this between the steps of long work. Now and then it lets the event loop run,
 * so that a package is compressed while it is checked, and a signal is heard.
 */
export async function giveWay(): Promise<void> {
  if (Date.now() < turnEnds) return;
  waiting++;
  await new Promise(setImmediate);
  waiting--;
  turnEnds = Date.now() + TURN_MS;
}

/** Whether long work has given way just now, and will go on in this thread. */
export const isWorkWaiting = (): boolean => waiting > 0;
