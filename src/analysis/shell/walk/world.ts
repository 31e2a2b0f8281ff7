// What outlasts one script: the effects so far, and what they tell about the NAS's files.
import type { Statement, SyntaxNode } from 'unbash';
import { CONTROL_COPY_DIR, shareRootOf, STANDARD_FOLDERS, TEMP_DIR } from '../../../adm/folders';
import { CONTROL } from '../../../adm/layout';
import { readBytes, type Entry, type FileEntry } from '../../../package/entry';
import { textOf } from '../../../package/file-text';
import type { Place } from '../../../package/place';
import type { Tree } from '../../../package/tree';
import { PARSED_FILE_BYTES } from '../../../support/limits';
import { memoise } from '../../../support/memo';
import { ancestorsOf, isWithin } from '../../../support/paths';
import { isElf } from '../../../support/signatures';
import { HEAD_BYTES, mayBeReadWhole } from '../../readable-files';
import { noteUnchecked } from '../../unchecked';
import type { Surroundings } from '../commands/recorder';
import type { Effect } from '../effects';
import type { Script } from '../script';
import { joined, verbatim, type Document } from '../values/document';
import { isKnown, knownPath, resolvePath } from '../values/value';

export interface ScriptUse {
  /** A hook leads to it, as it ships. */
  isReached: boolean;
  /** ash reads it somewhere, whatever its first line asks for. */
  isReadByAsh: boolean;
}

export interface VariableRead {
  readonly name: string;
  /** The name alone, without $ or braces. */
  readonly at: Place;
}

export interface UnsetRead extends VariableRead {
  /** Code of ADM's that cannot be seen came first, and may have set it. */
  readonly mayBeSet: boolean;
}

/** Calls and loops are followed while the work stays in proportion to the scripts' size. */
const BASE_STEPS = 40_000;
const STEPS_PER_NODE = 12;
const CHEAP_APPENDS = 64;
const COPIED_CONTROL = `${CONTROL_COPY_DIR}/${CONTROL}`.toUpperCase();
const FOLDERS_AT_START = [...STANDARD_FOLDERS.flatMap((path) => [path, ...ancestorsOf(path)]), TEMP_DIR];

export class World implements Surroundings {
  readonly effects: Effect[] = [];
  readonly scripts = new Map<Script, ScriptUse>();
  readonly reached = new Set<Statement>();
  readonly reachedByAsh = new Set<SyntaxNode>();
  /** For each read of a variable that was walked: undefined if the variable ever had a value there. */
  readonly unsetReads = new Map<SyntaxNode, UnsetRead | undefined>();
  /** False once a script was broken or a call was cut short, after which the absence of an effect proves nothing. */
  isComplete = true;
  /** False once a call was cut short, after which any variable may have been set unseen. */
  isWithinLimits = true;
  private steps = BASE_STEPS;
  /** The soft links that ADM has made, by their paths. */
  readonly links = new Map<string, string>();
  private running = '.';
  private readonly folders = new Set(FOLDERS_AT_START);
  private readonly removed = new Set<string>();

  private readonly edited = new Set<string>();
  private readonly written = new Map<string, (Document | undefined)[]>();

  constructor(
    readonly tree: Tree,
    readonly home: string,
  ) {}

  /** Each hook gets room for its own text, whatever the earlier ones used. */
  startRun(script: Script): void {
    this.running = script.path;
    this.steps = Math.max(this.steps, 0) + script.nodes.length * 2 + 1;
  }

  /** An upgrade unpacks a new home, which has none of the folders that scripts made in the old one. */
  replaceHome(): void {
    for (const folder of this.folders) if (isWithin(folder, this.home)) this.folders.delete(folder);
  }

  spend(steps: number): void {
    this.steps -= steps;
  }

  /** Whether there is room to follow one more call or turn of a loop. */
  mayFollow(): boolean {
    if (this.steps > 0) return true;
    this.giveUp(
      { file: this.running },
      "This script's calls and loops repeat far more work than its size allows for",
      'Shorten its longest loops and chains of calls, or move that work into a program.',
    );
    return false;
  }

  giveUp(at: Place, cause: string, advice: string): void {
    this.isComplete = false;
    this.isWithinLimits = false;
    noteUnchecked(this.tree, { at, cause, advice });
  }

  admit(script: Script, use: ScriptUse): void {
    const earlier = this.scripts.get(script);
    if (script.errors.length > 0) this.isComplete = false;
    if (!earlier) this.steps += script.nodes.length * STEPS_PER_NODE;
    this.scripts.set(script, {
      isReached: use.isReached || earlier?.isReached === true,
      isReadByAsh: use.isReadByAsh || earlier?.isReadByAsh === true,
    });
  }

  /** The variables that a script may read. Arithmetic and eval read one by its bare name, so every word counts. */
  readonly variablesReadIn = memoise((path: string): ReadonlySet<string> => {
    const file = this.tree.file(path);
    const text = file ? textOf(this.tree, file).text : '';
    return new Set(text.replace(/\bfor \w+/g, '').match(/\w+/g));
  });

  record(effect: Effect): void {
    this.effects.push(effect);
    this.spend(1);
    if (effect.type === 'edit') this.edited.add(effect.path);
    if (effect.type === 'remove') this.removed.add(knownPath(effect.path));
    if (effect.type !== 'create') return;
    if (effect.kind === 'folder') this.folders.add(effect.path);
    const content = effect.content ?? (effect.from === undefined ? undefined : this.contentAt(effect.from));
    const earlier = effect.appends
      ? (this.written.get(effect.path) ?? [this.contentAt(effect.path)].filter(Boolean))
      : [];
    earlier.push(content);
    this.written.set(effect.path, earlier);
  }

  readonly resolve = resolvePath;

  isOwn(path: string): boolean {
    return this.inPackage(path) !== undefined;
  }

  /** The path from the package's root, for a known path in the app's home or in the copy of its CONTROL. */
  inPackage(path: string): string | undefined {
    const root = path.toUpperCase().startsWith(COPIED_CONTROL) ? CONTROL_COPY_DIR : this.home;
    return isWithin(path, root) && isKnown(path) ? path.slice(root.length + 1) : undefined;
  }

  readonly entryAt = memoise((path: string): Entry | undefined => {
    const inside = this.inPackage(path);
    const resolution = inside === undefined ? undefined : this.tree.resolve(inside);
    return resolution?.status === 'found' ? resolution.entry : undefined;
  });

  /** The package's own text file at a path; never a vendored or a huge one. */
  textFileAt(path: string): FileEntry | undefined {
    const entry = this.entryAt(path);
    if (entry?.kind !== 'file' || entry.size > PARSED_FILE_BYTES) return undefined;
    const head = readBytes(entry, 0, HEAD_BYTES);
    return mayBeReadWhole(entry.path, entry.size, head) && !isElf(head) ? entry : undefined;
  }

  isFolder(path: string): boolean {
    return (
      path === '/' || this.folders.has(path) || path === shareRootOf(path) || this.entryAt(path)?.kind === 'folder'
    );
  }

  /** The entry that ships at this path, unless a script may have removed it by now. */
  remainingAt(path: string): Entry | undefined {
    const entry = this.entryAt(path);
    return entry && ![path, ...ancestorsOf(path)].some((one) => this.removed.has(one)) ? entry : undefined;
  }

  /** Whether no script has so far changed this file of the package. */
  isAsShipped(file: string): boolean {
    return !this.edited.has(`${this.home}/${file}`) && !this.written.has(`${this.home}/${file}`);
  }

  wasWritten(path: string): boolean {
    return this.written.has(path);
  }

  /** What a file holds: what a script last wrote to it, else what ships. */
  contentAt(path: string): Document | undefined {
    const parts = this.written.get(path);
    // Reading a file of many appended lines again and again would not be linear.
    this.spend((parts?.length ?? 0) >> 3);
    if (parts && parts.length > CHEAP_APPENDS && !this.mayFollow()) return undefined;
    const file = parts ? undefined : this.textFileAt(path);
    const content = file
      ? verbatim(textOf(this.tree, file).text, file.path)
      : parts?.every((part) => part !== undefined) && joined(parts);
    if (!content || content.text.length > PARSED_FILE_BYTES) return undefined;
    return content;
  }
}
