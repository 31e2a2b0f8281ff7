// The key "rehearsal": the author's own scripts, and the files that stand for downloads.
import { member, scalarText, type JsonNode } from '../support/json/node';
import { quote } from '../support/wording';
import type { SettingsDocument } from './document';
import { pathIn } from './mappings';
import type { RehearsalFile, RehearsalSettings } from './settings';

const ADDRESS = /^https?:\/\/[\w.*-]+(:[\d*]+)?([/?][^\p{Cc}]*)?$/iu;

function fileIn(node: JsonNode, document: SettingsDocument): RehearsalFile {
  const path = pathIn(node, document, "this file's folder");
  if (path === '')
    document.refuse(node, `${quote(scalarText(node) ?? '')} must name a file inside this file's folder.`);
  const refuse = (message: string): never => document.refuse(node, message);
  return { file: document.file, start: node.start, end: node.end, path, refuse };
}

function addressIn(node: JsonNode, { refuse }: SettingsDocument): string {
  const address = node.key?.name ?? '';
  if (ADDRESS.test(address)) return address;
  const example = 'https://example.org/notes/*/notes.tgz';
  return refuse(node.key ?? node, `${quote(address)} must be an HTTP or HTTPS address, such as "${example}".`);
}

/** `chain` has each file after those that it extends. */
export function rehearsalIn(chain: readonly SettingsDocument[]): RehearsalSettings {
  const scripts = (key: string): RehearsalFile[] =>
    chain.flatMap((document) => {
      const node = member(document.root, 'rehearsal', key);
      return node ? fileIn(node, document) : [];
    });
  const [seeds, checks] = [scripts('seed'), scripts('check')];
  const downloads = chain.flatMap((document) =>
    (member(document.root, 'rehearsal', 'downloads')?.children ?? []).map((node) => ({
      address: addressIn(node, document),
      ...fileIn(node, document),
    })),
  );
  return {
    seed: seeds.at(-1),
    check: checks.at(-1),
    downloads: [...new Map(downloads.map((download) => [download.address, download])).values()],
    named: [...seeds, ...checks, ...downloads],
  };
}
