// Does what a finding's advice says, to the letter. It reads the words alone, as a user would.
import { posix } from 'node:path';
import type { Finding } from '../../src/lint/finding';

/** A package's files by path. Only text is edited. */
export type Files = Map<string, unknown>;

type Step = (match: string[], files: Files, finding: Finding) => void;

const [CONFIG, SETTINGS] = ['CONTROL/config.json', 'asustor-apk.json'];
const VALUE = '"[^"]*"|\\d+';

function editLines(files: Files, path: string, edit: (lines: string[]) => unknown) {
  const lines = String(files.get(path) ?? '#!/bin/sh\n').split(/\r?\n/);
  edit(lines);
  files.set(path, lines.join('\n'));
}

function editJson(files: Files, path: string, edit: (root) => unknown) {
  const root = JSON.parse(String(files.get(path) ?? '{}'));
  edit(root);
  files.set(path, `${JSON.stringify(root, null, 2)}\n`);
}

const sectionIn = (root, keys: string[]) => keys.reduce((section, key) => (section[key] ??= {}), root);

function addToList(files: Files, path: string, dotted: string, value: string) {
  const keys = dotted.split('.');
  const last = keys.pop()!;
  editJson(files, path, (root) => (sectionIn(root, keys)[last] ??= []).push(JSON.parse(value)));
}

/** The object that holds the marked key. */
function holderIn(root, { problem }: Finding, key: string) {
  const named = /is not a key of ([\w.-]+),/.exec(problem)?.[1];
  const search = (node) =>
    node instanceof Object ? (key in node ? node : Object.values(node).map(search).find(Boolean)) : undefined;
  return named ? sectionIn(root, named.split('.')) : search(root);
}

/** In the marked text's place, or in that of the whole word where the advice gives a path. Quotes are not doubled. */
const replaceMarked: Step = ([, text], files, { file, line, column, endColumn }) =>
  editLines(files, file, (lines) => {
    let [before, after] = [lines[line! - 1].slice(0, column! - 1), lines[line! - 1].slice(endColumn! - 1)];
    const isPath = /^[$/]/.test(text);
    if (isPath) [before, after] = [before.replace(/[^\s"'=]*$/, ''), after.replace(/^[^\s"':]*/, '')];
    const marked = lines[line! - 1].slice(before.length, lines[line! - 1].length - after.length);
    const kept = /^\w+$/.test(text) ? (/^\$\{?/.exec(marked)?.[0] ?? '') : '';
    const bare =
      file.endsWith('.json') || /^["']/.test(marked) || /\s$|^$/.test(before) ? text : text.replace(/^"(.*)"$/, '$1');
    lines[line! - 1] = before + kept + bare + (kept === '${' ? '}' : '') + after;
  });

/** The last line of the command that starts on this one, with its continuations and its here-document. */
function endOfCommand(lines: string[], line: number) {
  while (lines[line - 1].endsWith('\\')) line++;
  const closing = /<<-? ?['"]?(\w+)/.exec(lines[line - 1])?.[1];
  return closing ? lines.findIndex((one, index) => index >= line && one.trim() === closing) + 1 : line;
}

const addAfterLines: Step = ([text], files, { file }) => {
  const blocks = [...text.matchAll(/after the command on line (\d+)(?: of ([^\s,:]+))?.*\n((?:[^#].*\n?)+)/g)];
  for (const [, line, other, added] of blocks.sort((a, b) => Number(b[1]) - Number(a[1])))
    editLines(files, other ?? file, (lines) => lines.splice(endOfCommand(lines, Number(line)), 0, added.trimEnd()));
};

function addToHook(files: Files, hook: string, added: string) {
  editLines(files, `CONTROL/${hook}`, (lines) => {
    const last = lines.findLastIndex((one) => one.trim() !== '');
    lines.splice(lines[last].startsWith('exit') ? last : last + 1, 0, added);
  });
}

const changePort: Step = ([all, free, elsewhere = ''], files, { file, line, problem }) => {
  const old = new RegExp(`\\b${/\d+/.exec(problem)![0]}\\b`);
  const places = [...elsewhere.matchAll(/line (\d+)(?: of ([^\s,]+\w))?/g)].map(
    ([, at, other]) => [other ?? file, Number(at)] as const,
  );
  for (const [path, at] of [[file, line!] as const, ...places])
    editLines(files, path, (lines) => (lines[at - 1] = lines[at - 1].replace(old, free)));
  if (/Add \d+ to register\.port/.test(all)) addToList(files, CONFIG, 'register.port', free);
};

const moveKeys: Step = ([all], files, finding) =>
  editJson(files, CONFIG, (root) => {
    for (const [, verb, names, section] of all.matchAll(/(Move|Remove) (".*?") (?:here|to ([\w.-]*\w))/g)) {
      const keys: string[] = names.match(/"[^"]+"/g)!.map((one) => JSON.parse(one));
      const holder = holderIn(root, finding, keys[0]);
      for (const key of keys) {
        const target = verb === 'Move' && sectionIn(root, section.split('.'));
        if (target && key in target) throw new Error(`The advice would repeat the key ${key}.`);
        if (target) target[key] = holder[key];
        Reflect.deleteProperty(holder, key);
      }
    }
  });

function rename(files: Files, from: string, to: string) {
  for (const [path, content] of [...files]) {
    if (path !== from && !path.startsWith(`${from}/`)) continue;
    files.delete(path);
    files.set(to + path.slice(from.length), content);
  }
}

/** The forms of advice that give something to write. The first that fits is followed. */
const FORMS: [RegExp, Step][] = [
  [/after the command on line.*/s, addAfterLines],
  [
    /before (?:this line|the program starts):\n(.*)/s,
    ([, added], files, { file, line }) => editLines(files, file, (lines) => lines.splice(line! - 1, 0, added)),
  ],
  [
    /at the top of the script:\n(.*)/s,
    ([, added], files, { file }) => editLines(files, file, (lines) => lines.splice(1, 0, added)),
  ],
  [/^(?:In|Add this to) ([\w-]+\.sh)\b.*:\n([^]*)/, ([, hook, added], files) => addToHook(files, hook, added)],
  [
    /.*asustor-apk\.json.*:\n(?:\{ )?(".*\])/,
    ([all, json], files) => {
      editJson(files, SETTINGS, (root) => Object.assign(root, JSON.parse(`{${json}}`)));
      if (all.includes('--architecture')) editJson(files, CONFIG, (root) => (root.general.architecture = 'x86-64'));
    },
  ],
  [/[Aa]dd ("[^"]+") to "exclude"/, ([, value], files) => addToList(files, SETTINGS, 'exclude', value)],
  [/add ("!.*") after it/, ([, value], files) => addToList(files, SETTINGS, 'exclude', value)],
  [
    /give it mode ("\d+") under "files"/,
    ([, mode], files, { file }) => addToList(files, SETTINGS, 'files', `{"match": "${file}", "mode": ${mode}}`),
  ],
  [/^Use a free port, such as (\d+)(, here and on .*?\.(?= |$))?.*/, changePort],
  [
    new RegExp(`^Add (${VALUE}) to (?:the list )?(\\w+\\.[\\w.-]*\\w)(?:.*start-order.* such as (\\d+))?`),
    ([, value, list, order], files) => {
      addToList(files, CONFIG, list, value);
      if (order) editJson(files, CONFIG, (root) => (root.register['boot-priority']['start-order'] = Number(order)));
    },
  ],
  [
    /^Remove it here, and list ("\w+") in ([\w.]*\w)/,
    ([, value, list], files, finding) => {
      replaceMarked(['', ''], files, finding);
      files.set(CONFIG, String(files.get(CONFIG)).replace(/,(\s*[,\]])|(\[\s*),/, '$1$2'));
      addToList(files, CONFIG, list, value);
    },
  ],
  [
    /^Add it, as in (".*)\.$/,
    ([, member], files) => editJson(files, CONFIG, (root) => Object.assign(root.general, JSON.parse(`{${member}}`))),
  ],
  [
    /[Ss]et architecture to "(.*?)"/,
    ([, name], files) => editJson(files, CONFIG, (root) => (root.general.architecture = name)),
  ],
  [/^(Move|Remove) ".*/, moveKeys],
  [/^Rename it to (\S+)\.$/, ([, name], files, { file }) => rename(files, file, posix.join(posix.dirname(file), name))],
  [
    /^Write (".*") for ("\$0")/,
    ([, text, old], files, { file, line }) =>
      editLines(files, file, (lines) => (lines[line! - 1] = lines[line! - 1].replace(old, () => text))),
  ],
  [
    /^Write "([^"]+)" for "([^"]+)"/,
    ([, text, old], files, { file }) =>
      files.set(file, String(files.get(file)).replace(new RegExp(`${old}\\b`, 'g'), text)),
  ],
  [/^Write ("[^"]*"|"\$\(dirname "\$0"\)[^"]*"|[^\s"]*[^\s".,])(?:[.,](?: |$)| and keep)/, replaceMarked],
  [/^Write (.* = .*), with the spaces\./, replaceMarked],
  [
    /^End the line with "(.*?)"/,
    ([, added], files, { file, line }) => editLines(files, file, (lines) => (lines[line! - 1] += ` ${added}`)),
  ],
  [
    /^End the script with "(.*?)"/,
    ([, added], files, { file }) => editLines(files, file, (lines) => lines.push(added)),
  ],
  [
    /before the command that runs the program in (\S+):\n(.*)/,
    ([, file, added], files) => editLines(files, file, (lines) => lines.splice(1, 0, added)),
  ],
  [
    /this app's process\. (?:.*"&":\n(.*)\nThen write here|Write instead):\n(.*)/,
    ([, save, kill], files, { file, line }) =>
      editLines(files, file, (lines) => {
        lines[line! - 1] = lines[line! - 1].replace(/\b(killall|pkill) [^;]*/, () => kill);
        const start = lines.findIndex((one) => /&( ;;)?$/.test(one));
        if (save) lines[start] = lines[start].replace(/&( ;;)?$/, (_, end = '') => `& ${save}${end}`);
      }),
  ],
  [
    /first in its branch:\n(.*)/,
    ([, added], files, { file }) =>
      editLines(files, file, (lines) => lines.splice(lines.findIndex((one) => /^\s*start\)$/.test(one)) + 1, 0, added)),
  ],
  [/^Did you mean (\S+)\?/, replaceMarked],
  [/^(?:Point it at|Use a start-order .* such as|Add the unit, as in) (\w+)/, replaceMarked],
  [/^(?:Keep to .* as in|A pattern starts at the root:) ("[^"]+")/, replaceMarked],
];

/** The files after the advice was followed, or undefined where it is in none of the forms. */
export function followAdvice(before: Files, finding: Finding): Files | undefined {
  for (const [form, step] of FORMS) {
    const match = form.exec(finding.advice);
    if (!match) continue;
    const files = new Map(before);
    step(match, files, finding);
    return files;
  }
  return undefined;
}
