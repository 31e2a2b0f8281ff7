// The accounts and services that hooks touch, and what they fetch.
import { isNasDaemon } from '../../adm/daemons';
import type { Package } from '../../package/package';
import { nameOf, parentOf } from '../../support/paths';
import { ofType, type Command } from '../shell/effects';
import { isTelling, unknown, unknownValue, type HookAction } from './facts';
import type { Evidence } from './item';
import { isInHome } from './paths';

const LOOPBACK = /^(\w+:\/\/)?(localhost|127\.[\d.]+|0\.0\.0\.0|\[::1\])([:/]|$)/;
/** A bare word is the value of an option that the table of programs does not know. */
const MAY_BE_ADDRESS = /^[^/].*[./:]/;
const CHANGES = { add: 'added', remove: 'removed', modify: 'changed' } as const;

export function* accounts(_: Package, actions: readonly HookAction[]): Generator<Evidence> {
  for (const { name = '', kind, change, at } of ofType(actions, 'account'))
    yield { kind: 'account', what: name || '…', detail: `${kind} ${CHANGES[change]}`, at };
}

export function* downloads(pkg: Package, actions: readonly HookAction[]): Generator<Evidence> {
  for (const { from, what, isIndirect } of ofType(actions, 'download')) {
    const { value, at } = what;
    const by = from === 'url' ? undefined : `by ${from}`;
    if (isIndirect) yield unknown(by ? `${from} ${value}` : value, 'its downloads are not listed', at);
    else if (!isTelling(value)) yield unknownValue(pkg, at, by ? `a download ${by}` : 'a download');
    else if (by ?? (MAY_BE_ADDRESS.test(value) && !LOOPBACK.test(value)))
      yield { kind: 'download', what: value, detail: by, at };
  }
}

/** One of ADM's scripts that start and stop a service. */
export const isServiceScript = ({ path = '' }: Command): boolean => parentOf(path).endsWith('/etc/init.d');

export function* services(pkg: Package, actions: readonly HookAction[]): Generator<Evidence> {
  for (const { name, args, program } of ofType(actions, 'command').filter(isServiceScript))
    yield { kind: 'service', what: name, detail: args[0] && `told to ${args[0].value}`, at: program.at };
  for (const { by, target } of ofType(actions, 'signal')) {
    const name = nameOf(target.value).replace(/\.pid$/, '');
    const isOwn = by === 'pid' || isInHome(pkg, target.value);
    if (!isOwn && isNasDaemon(name)) yield { kind: 'service', what: name, detail: 'sent a signal', at: target.at };
  }
}
