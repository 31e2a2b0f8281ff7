import type { ArchiveFacts } from '../package/archive-facts';
import type { Package } from '../package/package';
import type { Place } from '../package/place';
import type { HookRun, ReportJourney, Snapshot } from '../package/rehearsal-record';
import type { Severity } from '../support/severity';
import type { MarkedPart, Subject } from './subject';

/** The one right answer to a fault, which `lint --fix` applies at its place. */
export type Fix =
  | { readonly kind: 'replace'; readonly text: string }
  | { readonly kind: 'rename'; readonly name: string }
  /** Saves the file as UTF-8 with no byte-order mark, and with LF unless it keeps its line ends. */
  | { readonly kind: 'resave'; readonly keepsLineEnds?: boolean };

export interface Fault {
  readonly at: Place;
  /** More places of the same file that it speaks for. A baseline must know each. */
  readonly alsoAt?: readonly Place[];
  /** What is wrong, and why the NAS cares. */
  readonly problem: string;
  /** What to write instead. Lines to paste follow it, each after a line break. */
  readonly advice: string;
  /** Where this case is milder or graver than the rule's default. */
  readonly severity?: Severity;
  readonly fix?: Fix;
  /** Those of a rehearsal in which it was seen. */
  readonly journeys?: readonly ReportJourney[];
  /** What it is about, beside its rule's `about`. */
  readonly subject?: Subject | readonly Subject[];
}

/** An icon is given by its size, since drawing it would slow every start. */
export type ExampleFile = string | Buffer | { readonly link: string } | { readonly icon: number } | null;

/** What a rehearsal records at one point. The NAS stays as the point before left it, but for what `after` gives. */
export interface SampleStep extends Partial<HookRun> {
  readonly after?: Partial<Snapshot>;
}

/** Changes to a small, correct package: see example.ts. */
export interface Example {
  /** Merged into its config.json; null removes a key. */
  readonly config?: Readonly<Record<string, unknown>>;
  /** By path; null removes a file. */
  readonly files?: Readonly<Record<string, ExampleFile>>;
  /** Makes it a built .apk, with these facts laid over those of a sound one. */
  readonly archive?: Partial<ArchiveFacts>;
  /** Makes it a rehearsed package. A key names a point, as "install post-install.sh", "install start again", "reboot check", "install icon" or "power-cut start". */
  readonly rehearsal?: Readonly<Record<string, SampleStep>>;
  /** The version before it, as changes to the same small package. */
  readonly previous?: Example;
  readonly isRelease?: boolean;
  /** Shown in the docs for what the config and the files do not show. */
  readonly caption?: string;
}

/** What a rule about suppressions needs to know of the other rules. */
export interface LintSoFar {
  readonly ruleIds: readonly string[];
  /** The rules that ran. Empty, like `findings`, for all but a rule that runs last. */
  readonly ranIds: readonly string[];
  /** Before any is suppressed. */
  readonly findings: readonly { readonly rule: string; readonly file: string; readonly line?: number }[];
}

export interface Rule {
  /** group/name. It never changes, since settings and workflows name it. */
  readonly id: string;
  readonly severity: Severity;
  /** What it finds does no harm until the package is published. */
  readonly isForRelease?: boolean;
  /** What it finds, in one sentence. */
  readonly summary: string;
  /** Why that matters, and where the rule stops. */
  readonly why: string;
  readonly authority: string;
  /** The numbers that App Central shows for this fault. */
  readonly installerErrors?: readonly number[];
  /** The least that it needs: config.json alone, a package's files (the default), a built .apk, a rehearsal, or the previous version. */
  readonly needs?: 'config' | 'files' | 'archive' | 'rehearsal' | 'previous';
  /** The rule that finds by reading what this one sees happen. Its level in the settings holds here too. */
  readonly observes?: string;
  /** The subject of each of its faults, where another rule may find the same one. */
  readonly about?: MarkedPart;
  /** Another rule may say the same more exactly. At one level, that one is shown. */
  readonly isGeneral?: boolean;
  /** It judges the findings of the other rules. */
  readonly runsLast?: boolean;
  readonly examples: { readonly wrong: Example; readonly right: Example };
  check(pkg: Package, lint: LintSoFar): Iterable<Fault> | AsyncIterable<Fault>;
}
