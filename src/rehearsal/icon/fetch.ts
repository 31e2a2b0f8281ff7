// Asks the NAS for a page as a browser would. Node speaks HTTP and TLS, through a BusyBox in the sandbox's network.
import { request } from 'node:http';
import { Duplex } from 'node:stream';
import { connect } from 'node:tls';
import { SAMPLE_NAS } from '../../adm/identity';
import type { IconAddress } from '../../analysis/config/icon';
import type { Click } from '../../package/rehearsal-record';
import { codeOf } from '../../support/errors';
import { DISK } from '../sandbox/disk';
import { launch } from '../sandbox/launch';
import type { Sandbox } from '../sandbox/sandbox';

const PATIENCE_MILLISECONDS = 5000;

/** What Node says of bytes that are not the protocol's. */
const OTHER_PROTOCOL = /^(HPE_|ERR_SSL_(WRONG_VERSION|PACKET_LENGTH)|EPROTO$)/;

export async function answerTo(sandbox: Sandbox, { protocol, port, path }: IconAddress): Promise<Click['answer']> {
  const network = `--net=/proc/${sandbox.boot.proc.initPid}/ns/net`;
  const relay = launch([...sandbox.disk.entry, network, `${DISK}/kit/busybox`, 'nc', SAMPLE_NAS.address, String(port)]);
  const plain = Duplex.from({ writable: relay.channel(0), readable: relay.channel(1) }).on('error', () => undefined);
  // An app's certificate is mostly its own, and the user clicks past the browser's warning.
  const stream = protocol === 'https' ? connect({ socket: plain, rejectUnauthorized: false }) : plain;
  const asked = request({
    createConnection: () => stream,
    insecureHTTPParser: true,
    signal: AbortSignal.timeout(PATIENCE_MILLISECONDS),
    path,
    headers: { Host: `${SAMPLE_NAS.address}:${port}`, Accept: 'text/html,*/*', 'User-Agent': 'Mozilla/5.0' },
  });
  const status = await new Promise<Click['answer']>((resolve) => {
    asked.on('response', (answer) => resolve(answer.on('error', () => undefined).statusCode));
    asked.on('error', (error) => resolve(OTHER_PROTOCOL.test(codeOf(error) ?? '') ? 'other' : undefined)).end();
  });
  asked.destroy();
  relay.child.kill('SIGKILL');
  await relay.ended;
  return status;
}
