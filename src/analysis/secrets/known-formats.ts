// Runs secretlint's patterns without its core, whose profiler keeps a record of every file for ever.
import { rules } from '@secretlint/secretlint-rule-preset-recommend';
import type { SecretLintRuleContext, SecretLintSourceCode } from '@secretlint/types';
import type { Secret } from './secret';

/** The one for Google Cloud opens files by itself. Its keys are private keys, which another finds. */
const SCANNERS = rules.filter(({ meta }) => meta.type === 'scanner' && !meta.id.endsWith('-gcp'));

const URL_PASSWORD = /:\/\/[^:/\s]+:([^@/\s]+)@/;

function noLines(): never {
  throw new Error('A pattern asked for lines, where it reports offsets');
}

function sourceOf(filePath: string, content: string): SecretLintSourceCode {
  return {
    content,
    filePath,
    physicalFilePath: undefined,
    contentType: 'text',
    ext: '',
    hasBOM: false,
    getFilePath: () => filePath,
    getPhysicalFilePath: () => undefined,
    locationToRange: noLines,
    rangeToLocation: noLines,
    positionToIndex: noLines,
    indexToPosition: noLines,
  };
}

/** The tokens and keys whose form names their issuer. */
export async function secretsOfKnownFormat(path: string, text: string): Promise<Secret[]> {
  const secrets: Secret[] = [];
  const context: SecretLintRuleContext = {
    sharedOptions: {},
    createTranslator: () => (messageId, data) => ({ message: '', messageId: String(messageId), data }),
    ignore: () => undefined,
    // Some ranges start at the name before the secret, so the secret is taken from the message's data.
    report({ message, range: [from] }) {
      const data: unknown = message.data;
      const given = Object.entries(data ?? {}).find(([key]) => key === key.toUpperCase());
      const match = String(given?.[1] ?? '');
      const value = URL_PASSWORD.exec(match)?.[1] ?? match;
      const start = text.indexOf(value, from);
      if (value !== '' && start >= 0) secrets.push({ value, start, end: start + value.length, isOfKnownFormat: true });
    },
  };
  const source = sourceOf(path, text);
  for (const scanner of SCANNERS) await scanner.create(context, {}).file?.(source);
  return secrets;
}
