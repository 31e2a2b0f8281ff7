// A certificate authority for one NAS alone. Its key lies on the sandbox's disk, in a folder that no boot mounts.
import { execFile } from 'node:child_process';
import { generateKeyPair, generateKeyPairSync, type KeyObject } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { createSecureContext, type SecureContext } from 'node:tls';
import { promisify } from 'node:util';
import { count } from '../../support/wording';
import { installCommand, systemProgram } from '../sandbox/host';
import { Unanswered } from './request';

const FILES = { key: 'authority.key', certificate: 'authority.pem', serverKey: 'server.key' };

const pem = (key: KeyObject): string => key.export({ type: 'pkcs8', format: 'pem' }).toString();

let sharedKey: Promise<string> | undefined;

/** BusyBox's own TLS reads only RSA. Such a key is slow to make, so one serves every NAS of this process. */
export const serverKey = (): Promise<string> =>
  (sharedKey ??= promisify(generateKeyPair)('rsa', { modulusLength: 2048 }).then(({ privateKey }) => pem(privateKey)));

async function certify(folder: string, args: readonly string[], extensions: readonly string[]): Promise<string> {
  const openssl = systemProgram('openssl');
  if (!openssl) throw new Unanswered(`HTTPS needs openssl on this machine. Run: ${installCommand(['openssl'])}`);
  const added = [...extensions, 'subjectKeyIdentifier=hash'].flatMap((extension) => ['-addext', extension]);
  const request = ['req', '-x509', '-new', '-config', '/dev/null', '-days', '30', ...args, ...added];
  return (await promisify(execFile)(openssl, request, { cwd: folder, env: {} })).stdout;
}

export class Authority {
  /** It is made at once, since a client may read what it trusts before it asks for anything. All else is made on need. */
  readonly certificate: Promise<string>;
  private hasServerKey = false;
  private readonly contexts = new Map<string, Promise<SecureContext>>();

  constructor(
    private readonly folder: string,
    private readonly mostCertificates: number,
  ) {
    this.keep(FILES.key, pem(generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey));
    this.certificate = certify(
      folder,
      ['-key', FILES.key, '-subj', '/CN=A rehearsal by asustor-apk'],
      ['basicConstraints=critical,CA:TRUE', 'keyUsage=critical,keyCertSign'],
    ).then((text) => this.keep(FILES.certificate, text));
    this.certificate.catch(() => undefined);
  }

  private keep(name: string, text: string): string {
    writeFileSync(`${this.folder}/${name}`, text, { mode: 0o600 });
    return text;
  }

  /** `name` must be a host's name, as it goes into openssl's arguments. */
  contextFor(name: string): Promise<SecureContext> {
    const known = this.contexts.get(name);
    if (known) return known;
    if (this.contexts.size >= this.mostCertificates)
      return Promise.reject(new Unanswered(`It is past the limit of ${count(this.mostCertificates, 'HTTPS host')}.`));
    const context = this.issue(name);
    this.contexts.set(name, context);
    return context;
  }

  private async issue(name: string): Promise<SecureContext> {
    await this.certificate;
    const key = await serverKey();
    if (!this.hasServerKey) this.keep(FILES.serverKey, key);
    this.hasServerKey = true;
    const cert = await certify(
      this.folder,
      ['-key', FILES.serverKey, '-subj', '/CN=gateway', '-CA', FILES.certificate, '-CAkey', FILES.key],
      [`subjectAltName=DNS:${name}`, 'extendedKeyUsage=serverAuth', 'authorityKeyIdentifier=keyid'],
    );
    // It also needs old algorithms. They do no harm on a connection that never leaves this machine.
    return createSecureContext({
      key,
      cert,
      ciphers: 'DEFAULT:@SECLEVEL=0',
      sigalgs: 'RSA-PSS+SHA256:RSA+SHA256:RSA+SHA1',
    });
  }
}
