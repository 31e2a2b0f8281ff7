// The input "previous": finds the version that each build follows, and compares the two.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { identityOf, type Identity } from '../../analysis/config/identity';
import type { Package, Previous } from '../../package/package';
import { diffText } from '../../report/diff/text';
import { plain } from '../../report/paint';
import { diffPackages } from '../../run/diff/diff-packages';
import type { PackageResult } from '../../run/result';
import { attempt, failureOf, UserError } from '../../support/errors';
import { explain } from '../api/advice';
import { connect } from '../api/client';
import { tagOfRun } from '../context';
import type { Inputs } from '../inputs/inputs';
import { withoutToken, type Log } from '../log';
import type { Comparison } from '../reports/changes';
import { previousInFiles } from './files';
import { previousInReleases } from './releases';
import type { PreviousSource } from './source';

const keyOf = (identity: Identity): string => `${identity.package}/${identity.architecture}`;

export class History {
  readonly #found = new Map<string, Previous | string>();
  readonly #said = new Set<string>();
  #source?: Promise<PreviousSource>;
  #folder?: string;

  constructor(
    private readonly given: string,
    private readonly inputs: Inputs,
    private readonly log: Log,
  ) {}

  async previousOf(identity: Identity): Promise<Previous | undefined> {
    const found = this.#found.get(keyOf(identity)) ?? (await this.#find(identity));
    this.#found.set(keyOf(identity), found);
    return typeof found === 'string' ? undefined : found;
  }

  /** Call it before packing, which may replace an earlier file of the same name. */
  async compare(results: readonly PackageResult[]): Promise<Comparison[]> {
    const comparisons: Comparison[] = [];
    for (const result of results) {
      for (const build of result.builds) comparisons.push(...(await this.#compare(result, build)));
    }
    return comparisons;
  }

  discard(): void {
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
  }

  async #open(): Promise<PreviousSource> {
    if (this.given !== 'release') return previousInFiles(this.given);
    const api = connect(this.inputs.token, this.log);
    const parent = process.env.RUNNER_TEMP ?? tmpdir();
    this.#folder = attempt(`make a folder in ${parent}`, () => mkdtempSync(join(parent, 'asustor-apk-previous-')));
    return previousInReleases(api, this.#folder, this.inputs.release?.tag ?? tagOfRun());
  }

  /** A wrong path is the workflow's fault, and fails the step. What a release holds or GitHub does is not. */
  async #find(identity: Identity): Promise<Previous | string> {
    try {
      const found = await (await (this.#source ??= this.#open()))(identity);
      if (typeof found === 'string') this.#sayOnce('info', `There is no previous version to compare with. ${found}`);
      return found;
    } catch (error) {
      const [level, reason] =
        this.given === 'release'
          ? (['warn', `Cannot fetch the previous release. ${explain(error, 'contents: read')}`] as const)
          : (['fail', `Cannot use "previous". ${failureOf(error)}`] as const);
      this.#sayOnce(level, reason);
      return withoutToken(reason);
    }
  }

  async #compare(result: PackageResult, build: Package): Promise<Comparison[]> {
    const identity = identityOf(build);
    const found = identity && this.#found.get(keyOf(identity));
    if (found === undefined) return [];
    if (typeof found === 'string') return [{ result, build, whyNot: found }];
    try {
      const diff = await diffPackages(found, { path: result.path, pkg: build });
      this.log.info(`${result.path} is compared with ${found.label}.\n${diffText(diff, plain)}`);
      return [{ result, build, diff, label: found.label }];
    } catch (error) {
      const whyNot = error instanceof UserError ? error.message.replaceAll(found.path, found.label) : failureOf(error);
      this.#sayOnce('warn', `Cannot compare ${result.path} with ${found.label}. ${whyNot}`);
      return [{ result, build, whyNot }];
    }
  }

  #sayOnce(level: 'info' | 'warn' | 'fail', message: string): void {
    if (!this.#said.has(message)) this.log[level](message);
    this.#said.add(message);
  }
}
