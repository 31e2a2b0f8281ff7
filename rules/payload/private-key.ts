import { fileKindsOf, isTestData } from '../../src/analysis/file-kinds';
import { isVendored } from '../../src/analysis/readable-files';
import type { Fault, Rule } from '../../src/lint/rule';
import { readBytes } from '../../src/package/entry';
import { PARSED_FILE_BYTES } from '../../src/support/limits';
import { decode } from '../../src/support/text';
import { PUBLIC_PACKAGES } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

const PRIVATE_KEY = /-----BEGIN (?:RSA |EC |DSA |OPENSSH )?PRIVATE KEY-----\s+[A-Za-z0-9+/]{8}|^PuTTY-User-Key-File/;
const KEY_NAMES = /\.(pem|key)$/i;
// Put together here, so that this file does not look like a key to other scanners.
const SAMPLE = ['BEGIN', 'END'].map((word) => `-----${word} PRIVATE KEY-----\n`).join('bm90IGEgcmVhbCBrZXk=\n');

export const privateKey: Rule = {
  id: 'payload/private-key',
  severity: 'warning',
  summary: 'The package ships a private key.',
  why: 'Everyone who downloads the package has the key, so it protects no one. Keys in vendored trees and in test folders are accepted. The finding shows no line, so that the key does not reach a log.',
  authority: PUBLIC_PACKAGES,
  about: 'file',
  examples: {
    wrong: { files: { 'etc/server.key': SAMPLE } },
    right: postInstall('openssl genrsa -out "$APKG_PKG_DIR/server.key" 2048', 'chmod 600 "$APKG_PKG_DIR/server.key"'),
  },
  *check({ tree }): Iterable<Fault> {
    const candidates = new Set([
      ...fileKindsOf(tree).pemFiles,
      ...tree.files.filter(({ path }) => KEY_NAMES.test(path)),
    ]);
    for (const file of candidates) {
      if (file.size > PARSED_FILE_BYTES || isVendored(file.path) || isTestData(file.path)) continue;
      if (!PRIVATE_KEY.test(decode(readBytes(file)).text)) continue;
      yield {
        at: { file: file.path },
        problem: 'This is a private key. Everyone who downloads the package has it, so it protects no NAS.',
        advice: 'Remove it and treat it as leaked. Have post-install.sh make a key on each NAS, with mode 600.',
      };
    }
  },
};
