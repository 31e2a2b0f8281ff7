// What commands do besides changing files: they download, change accounts and signal processes.
import type { Arg, Download, Signal } from '../effects';
import type { Handler } from './recorder';

export const request: Handler = (options, to, { program }) => {
  const addresses = [...options.all('--url'), ...options.operands];
  const list = program.value.endsWith('wget') ? options.all('-i', '--input-file') : [];
  for (const what of addresses) to.add({ type: 'download', from: 'url', what });
  for (const what of list) to.add({ type: 'download', from: 'url', what, isIndirect: true });
};

export const pull: Handler = ({ operands: [verb, address] }, to) => {
  if (verb?.value === 'clone' && address) to.add({ type: 'download', from: 'git', what: address });
  else if (verb && /^(pull|fetch)$/.test(verb.value))
    to.add({ type: 'download', from: 'git', what: verb, isIndirect: true });
};

/** A package manager, which may be a module that Python runs. */
export const installFrom =
  (from: Download['from'], module?: string): Handler =>
  (options, to) => {
    if (module !== undefined && options.operands[0]?.value !== module) return;
    const [verb, ...names] = options.operands.slice(module === undefined ? 0 : 1);
    const fetches = verb && /^(i|install|add|ci|download|update|upgrade)$/.test(verb.value);
    if (!fetches || options.has('--no-index', '--offline')) return;
    const lists = options.all('-r', '--requirement');
    for (const what of names) to.add({ type: 'download', from, what });
    for (const what of names.length + lists.length > 0 ? lists : [verb])
      to.add({ type: 'download', from, what, isIndirect: true });
  };

export const changeAccount: Handler = ({ operands: [arg, group] }, to, { name, program }) => {
  // "adduser NAME GROUP" and "deluser NAME GROUP" only change who is in the group.
  const change = group || !/add|del/.test(name) ? 'modify' : name.includes('add') ? 'add' : 'remove';
  const kind = name.includes('group') && !group ? 'group' : 'user';
  to.add({ type: 'account', change, kind, name: arg?.value, at: program.at });
};

export const signal: Handler = (options, to, { name, args }) => {
  const send = (by: Signal['by'], targets: readonly Arg[]): void => {
    for (const target of targets) to.add({ type: 'signal', by, target });
  };
  if (args.some(({ value }) => /^(-0|-l|--list)$/.test(value)) || options.get('-s', '--signal')?.value === '0') return;
  if (name === 'kill') send('pid', options.operands);
  else if (name === 'killall') send('name', options.operands);
  else if (name === 'pkill') send(options.has('-f', '--full') ? 'command-line' : 'pattern', options.operands);
  else if (options.has('-K', '--stop') && !options.has('-t', '--test')) {
    const [pidFile, program] = [options.get('-p', '--pidfile'), options.get('-x', '--exec')];
    if (pidFile) send('pid-file', [pidFile]);
    else send(program ? 'program' : 'name', program ? [program] : options.all('-n', '--name'));
  }
};
