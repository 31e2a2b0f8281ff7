// Splits a command's arguments into options and operands, as getopt does, keeping the place of each.
import type { Arg } from '../effects';
import { isKnown } from '../values/value';

export interface Option {
  /** With its dashes. */
  readonly name: string;
  /** Its value where it takes one, else the option itself. */
  readonly arg: Arg;
}

export class Options {
  readonly options: Option[] = [];
  readonly operands: Arg[] = [];

  /**
   * `takesValue` lists the options that take a value, or tells of each.
   * With `stopsAtOperand`, all from the first operand on belongs to another command.
   */
  constructor(args: readonly Arg[], takesValue: string | ((name: string) => boolean) = '', stopsAtOperand = false) {
    const valued =
      typeof takesValue === 'string' ? (name: string): boolean => takesValue.split(' ').includes(name) : takesValue;
    const pending = args.toReversed();
    let hasEnded = false;
    for (let arg = pending.pop(); arg; arg = pending.pop()) {
      const { value } = arg;
      if (hasEnded || !/^-./s.test(value)) {
        this.operands.push(arg);
        // A word that cannot be known at all may be more options.
        hasEnded ||= stopsAtOperand && (value.length !== 1 || isKnown(value));
      } else if (value === '--') {
        hasEnded = true;
      } else if (value.startsWith('--')) {
        const [name = value] = value.split('=', 1);
        const attached = name === value ? undefined : { ...arg, value: value.slice(name.length + 1) };
        this.options.push({ name, arg: attached ?? (valued(name) ? pending.pop() : arg) ?? arg });
      } else {
        this.addCluster(arg, valued, pending);
      }
    }
  }

  private addCluster(arg: Arg, valued: (name: string) => boolean, pending: Arg[]): void {
    for (let at = 1; at < arg.value.length; at++) {
      const name = `-${arg.value.charAt(at)}`;
      if (!valued(name)) {
        this.options.push({ name, arg });
        continue;
      }
      const rest = arg.value.slice(at + 1);
      this.options.push({
        name,
        arg: rest === '' ? (pending.pop() ?? arg) : { ...arg, value: rest.replace(/^=/, '') },
      });
      return;
    }
  }

  all(...names: readonly string[]): Arg[] {
    return this.options.filter(({ name }) => names.includes(name)).map(({ arg }) => arg);
  }

  get(...names: readonly string[]): Arg | undefined {
    return this.all(...names).at(-1);
  }

  has(...names: readonly string[]): boolean {
    return this.get(...names) !== undefined;
  }
}
