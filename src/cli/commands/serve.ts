import { startService } from '../../service/service';
import type { ServeFlags } from '../serve-flags';

const mebibytes = (amount: number): number => Math.round(amount * 2 ** 20);

export async function serve(flags: ServeFlags): Promise<void> {
  const service = await startService({
    host: flags.host,
    port: flags.port,
    // This module is bundled into dist/chunks.
    home: new URL('../service/', import.meta.url),
    limits: {
      workers: flags.workers,
      queue: flags.maxQueue,
      uploadBytes: mebibytes(flags.maxUpload),
      unpackedBytes: mebibytes(flags.maxUnpacked),
      memoryBytes: mebibytes(flags.maxMemory),
      workSeconds: flags.timeout,
      uploadSeconds: flags.uploadTimeout,
    },
  });
  const stopAsked = new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, resolve);
  });
  process.stdout.write(`Listening on ${service.url}\n`);
  await stopAsked;

  const secondSignal = new AbortController();
  for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => secondSignal.abort());
  await service.stop(secondSignal.signal);
}
