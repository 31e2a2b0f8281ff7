// Browse roots in PHP, Python and JavaScript: folder listings, and the settings of file managers.
import type { Parser, SyntaxNode } from '@lezer/common';
import { shebangOf } from '../shell/script';
import { FROM_REQUEST, LISTS, PASSES_PATH_ON, systemFolderIn } from './listings';
import { fileManagerTest, rootsOutsideVolumes, type BrowseRoot } from './roots';
import type { Source } from './sources';
import { isWorthParsing } from './worth-parsing';

/** CGI scripts and programs tell their language by their first line. */
export const CODE_NAMES = /\.(php|phtml|py|[cm]?js|cgi)$|(^|\/)s?bin\/[^/.]+$/;

const MOST_HOPS = 6;

async function parserFor({ path, text }: Source): Promise<Parser | undefined> {
  const language = /\.(?!cgi$)(\w+)$/.exec(path)?.[1] ?? shebangOf(text)?.name ?? '';
  if (language.startsWith('ph')) return (await import('@lezer/php')).parser;
  if (language.startsWith('py')) return (await import('@lezer/python')).parser;
  return /js$|^node/.test(language) ? (await import('@lezer/javascript')).parser : undefined;
}

const PUNCTUATION = /^([^A-Za-z]+|Equals|AssignOp|\w*Comment|const|let|var|new)$/;

function operandsOf(node: SyntaxNode): SyntaxNode[] {
  const operands: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (!PUNCTUATION.test(child.name)) operands.push(child);
  }
  return operands;
}

interface Binding {
  readonly name: string;
  readonly value: SyntaxNode;
  readonly holder: SyntaxNode;
  /** A key of an object or an array, not a variable. */
  readonly isKey: boolean;
}

class Code {
  readonly calls: { readonly name: string; readonly argument: SyntaxNode; readonly node: SyntaxNode }[] = [];
  readonly bindings: Binding[] = [];
  private readonly variables = new Map<string, SyntaxNode | undefined>();

  constructor(
    readonly text: string,
    parser: Parser,
  ) {
    parser.parse(text).iterate({ enter: ({ node }) => this.collect(node) });
  }

  slice(node: SyntaxNode | null | undefined, most = 200): string {
    return node ? this.text.slice(node.from, Math.min(node.to, node.from + most)) : '';
  }

  private calleeOf(call: SyntaxNode): string {
    const end = call.getChild('ArgList')?.from ?? call.from;
    return /\w*$/.exec(this.text.slice(Math.max(call.from, end - 40), end).trimEnd())?.[0] ?? '';
  }

  private bind(key: SyntaxNode | undefined, value: SyntaxNode | undefined, holder: SyntaxNode, isKey: boolean): void {
    if (!key || !value) return;
    const name = this.slice(key).replace(/^["']|["']$/g, '');
    this.bindings.push({ name, value, holder, isKey });
    // A variable that is assigned twice has no one value.
    if (!isKey) this.variables.set(name, this.variables.has(name) ? undefined : value);
  }

  private collect(node: SyntaxNode): void {
    if (/^(CallExpression|NewExpression)$/.test(node.name)) {
      const list = node.getChild('ArgList');
      const [first, second] = list ? operandsOf(list) : [];
      const name = this.calleeOf(node);
      const receiver = node.firstChild?.firstChild;
      if (name === 'define') this.bind(first, second, node, false);
      else if (receiver && (name === 'iterdir' || (/^r?glob$/.test(name) && receiver.name === 'CallExpression')))
        this.calls.push({ name: 'listdir', argument: receiver, node });
      else if (first) this.calls.push({ name, argument: first, node });
    } else if (
      /^(AssignmentExpression|AssignStatement|VariableDeclaration|VariableDeclarator|Pair|Property)$/.test(node.name)
    ) {
      const [key, value] = operandsOf(node);
      this.bind(key, value, node, /^P/.test(node.name));
    } else if (node.name === 'DictionaryExpression') {
      const operands = operandsOf(node);
      for (let at = 0; at < operands.length; at += 2) this.bind(operands[at], operands[at + 1], node, true);
    }
  }

  literal(node: SyntaxNode): string | undefined {
    return /String$/.test(node.name) ? /^[rbu]?(["'`])([^"'`${\\]*)\1$/.exec(this.slice(node))?.[2] : undefined;
  }

  /** The folder that an expression starts from: its literal, through variables, defaults and a leading term. */
  rootOf(node: SyntaxNode | undefined, hops = 0): string | undefined {
    if (!node || hops > MOST_HOPS) return undefined;
    if (/^(VariableName|Name)$/.test(node.name)) return this.rootOf(this.variables.get(this.slice(node)), hops + 1);
    const operands = operandsOf(node.getChild('ArgList') ?? node);
    if (node.name === 'CallExpression' && this.calleeOf(node) === 'get') return this.rootOf(operands[1], hops + 1);
    const isCall = node.name === 'CallExpression' && PASSES_PATH_ON.test(this.calleeOf(node));
    if (!isCall && !/^(Binary|Conditional|Parenthesized)Expression$/.test(node.name)) return this.literal(node);
    const isDefault =
      node.name === 'ConditionalExpression' || /^(\?\?|\|\||or)$/.test(this.slice(node.firstChild?.nextSibling));
    if (isDefault) return this.rootOf(operands.at(-1), hops + 1);
    const [head, ...rest] = operands.filter(({ name }) => !name.endsWith('Op'));
    // "/" joined to anything but the request may well lead on to a volume.
    const leadsOn = rest.length > 0 && !rest.some((term) => FROM_REQUEST.test(this.slice(term)));
    return leadsOn ? undefined : this.rootOf(head, hops + 1);
  }
}

export async function rootsInCode(source: Source): Promise<BrowseRoot[]> {
  const { path: file, text } = source;
  if (!isWorthParsing(source)) return [];
  const parser = await parserFor(source);
  if (!parser) return [];
  const code = new Code(text, parser);
  const isFileManager = fileManagerTest(source);
  const at = ({ from, to }: SyntaxNode): BrowseRoot['at'] => ({ file, start: from, end: to });

  const settings = code.bindings.flatMap(({ name, value, holder, isKey }): BrowseRoot[] => {
    const path = code.literal(value);
    const isVolumeDriver = isKey && name === 'path' && /LocalFileSystem/.test(code.slice(holder.parent, 2000));
    const isRoot =
      path !== undefined && rootsOutsideVolumes(isVolumeDriver ? 'browse-root' : name, path, isFileManager);
    return isRoot ? [{ path, at: at(value) }] : [];
  });
  const reported = new Set(settings.map(({ path }) => path));
  const listings = code.calls.flatMap(({ name, argument, node }): BrowseRoot[] => {
    if (!LISTS.test(name)) return [];
    if (FROM_REQUEST.test(code.slice(argument)) && !/volume|share/.test(text)) return [{ at: at(argument) }];
    const root = systemFolderIn(code.rootOf(argument));
    if (!root) return [];
    // Listing / is how a program finds the volumes.
    const findsVolumes = root === '/' && /volume/.test(text.slice(node.from, node.to + 240));
    const isReported = code.literal(argument) === undefined && reported.has(root);
    return findsVolumes || isReported ? [] : [{ path: root, at: at(argument) }];
  });
  return [...settings, ...listings];
}
