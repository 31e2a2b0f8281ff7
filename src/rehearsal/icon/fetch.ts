// Asks the NAS for a page as a browser would. Node speaks HTTP and TLS, through a BusyBox in the sandbox's network.
import { request } from 'node:http';
import { connect } from 'node:tls';
import { SAMPLE_NAS } from '../../adm/identity';
import type { IconAddress } from '../../analysis/config/icon';
import type { Click } from '../../package/rehearsal-record';
import { codeOf } from '../../support/errors';
import { DISK } from '../sandbox/disk';
import { launch } from '../sandbox/launch';
import type { Sandbox } from '../sandbox/sandbox';

const PATIENCE_MILLISECONDS = 10_000;
const CHANNEL = 3;

/** What Node says of bytes that are not the protocol's. */
const OTHER_PROTOCOL = /^(HPE_|ERR_SSL_(WRONG_VERSION|PACKET_LENGTH)|EPROTO$)/;

export async function answerTo(sandbox: Sandbox, { protocol, port, path }: IconAddress): Promise<Click['answer']> {
  const network = `--net=/proc/${sandbox.boot.proc.initPid}/ns/net`;
  const busybox = `${DISK}/kit/busybox`;
  const nc = `exec ${busybox} nc ${SAMPLE_NAS.address} ${port} <&${CHANNEL} >&${CHANNEL}`;
  const relay = launch([...sandbox.disk.entry, network, busybox, 'ash', '-c', nc], CHANNEL + 1);
  const plain = relay.channel(CHANNEL);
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
