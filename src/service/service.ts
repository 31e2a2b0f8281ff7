// Starts and stops the lint service.
import { once } from 'node:events';
import { isIPv6 } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { cannot, codeOf, UserError } from '../support/errors';
import { Admission } from './admission';
import { createApp } from './http/app';
import type { ServiceLimits } from './limits';
import { Pool } from './pool';

export interface ServiceOptions {
  readonly host: string;
  readonly port: number;
  /** The folder with the bundled worker and page. */
  readonly home: URL;
  readonly limits: ServiceLimits;
}

export interface Service {
  readonly url: string;
  /** Gives uploads under way the time limit of one job to finish, or until `hurry` fires, and then refuses them. */
  stop(hurry: AbortSignal): Promise<void>;
}

/** For the last refusals to go out. A client that does not read its answer cannot hold the service for longer. */
const LAST_ANSWERS_MS = 3000;

const LISTEN_FAULTS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use. Choose another with --port',
  EADDRNOTAVAIL: 'this machine has no such address',
};

export async function startService({ host, port, home, limits }: ServiceOptions): Promise<Service> {
  const pool = new Pool(new URL('worker.js', home), limits);
  const admission = new Admission(limits.workers + limits.queue);
  const app = await createApp({ pool, admission, limits }, home);
  const hostInUrl = isIPv6(host) ? `[${host}]` : host;
  try {
    await app.listen({ host, port });
  } catch (error) {
    const [doing, fault] = [`listen on ${hostInUrl}:${port}`, LISTEN_FAULTS[codeOf(error) ?? '']];
    throw fault ? new UserError(`Cannot ${doing}: ${fault}.`) : cannot(doing, error);
  }
  const address = app.server.address();
  return {
    url: `http://${hostInUrl}:${address instanceof Object ? address.port : port}`,
    async stop(hurry): Promise<void> {
      const emptied = admission.close();
      app.log.info('stopping');
      await Promise.race([emptied, once(hurry, 'abort'), setTimeout(limits.workSeconds * 1000, null, { ref: false })]);
      admission.refuseTheRest();
      await Promise.race([emptied, setTimeout(LAST_ANSWERS_MS, null, { ref: false })]);
      // Closing the connections ends what is left, and each upload then removes its folder.
      await app.close();
      await emptied;
      await pool.close();
      app.log.info('stopped');
    },
  };
}
