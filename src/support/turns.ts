const TURN_MS = 20;

let turnEnds = 0;

/**
 * Await this between the steps of long work. Now and then it lets the event loop run,
 * so that a package is compressed while it is checked, and a signal is heard.
 */
export async function giveWay(): Promise<void> {
  if (Date.now() < turnEnds) return;
  await new Promise(setImmediate);
  turnEnds = Date.now() + TURN_MS;
}
