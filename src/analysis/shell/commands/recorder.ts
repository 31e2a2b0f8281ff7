// Turns a command's arguments into actions on paths.
import { parentOf } from '../../../support/paths';
import type { Action, Arg, Command, Create } from '../effects';
import type { Options } from './options';

/** What has to be known of the NAS to tell what a command does. The interpreter supplies it, and so can a trace. */
export interface Surroundings {
  resolve(cwd: string, path: string): string;
  isFolder(path: string): boolean;
  /** Whether the program at this path is the package's own, whatever its name. */
  isOwn(path: string): boolean;
}

/** Says what one program does. */
export type Handler = (options: Options, to: Recorder, command: Command) => void;

const isFile = ({ value }: Arg): boolean => value !== '' && value !== '-';

export class Recorder {
  constructor(
    private readonly process: Pick<Command, 'cwd' | 'user' | 'umask'>,
    readonly surroundings: Surroundings,
    readonly add: (action: Action) => void,
  ) {}

  pathOf({ value }: Arg): string {
    return this.surroundings.resolve(this.process.cwd, value);
  }

  create(arg: Arg, kind: Create['kind'], details?: Partial<Create>): void {
    const { user, umask } = this.process;
    if (isFile(arg)) this.add({ type: 'create', path: this.pathOf(arg), arg, kind, user, umask, ...details });
  }

  needFolder(arg: Arg, path = parentOf(this.pathOf(arg))): void {
    if (isFile(arg)) this.add({ type: 'need-folder', path, arg });
  }

  /** Writes a file whose folder must be there. */
  write(arg: Arg, details?: Partial<Create>): void {
    this.needFolder(arg);
    this.create(arg, 'file', details);
  }

  use(arg: Arg, how: 'read' | 'mention' = 'read'): void {
    if (isFile(arg)) this.add({ type: 'use', how, path: this.pathOf(arg), arg });
  }

  edit(arg: Arg, args: readonly Arg[]): void {
    this.add({ type: 'edit', path: this.pathOf(arg), arg, args });
  }
}
