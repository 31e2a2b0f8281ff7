// Values that a text calls secret, by the name that it gives them.
import type { Span } from '../../support/json/node';

export interface Secret extends Span {
  readonly value: string;
  /** Its form names its issuer. */
  readonly isOfKnownFormat?: boolean;
}

const WORD =
  'token|secret|pass(?:w(?:or)?d|phrase)|(?:api|app|access|auth|secret|private|master|signing|encryption)[_-]?key';
const NAME = `${WORD}|[_-](?:pass|pwd)|(?<![a-z])auth`;
/** The short words mean other things too, so they count only at the end. */
const SECRET_NAME = new RegExp(
  `(${WORD}|credential|keystore)s?(?![a-z])|(?<![a-z])((db)?pass|pwd|keys?|salt|auth)$`,
  'i',
);
const BEFORE_VALUE = [
  `(?:${NAME})["']?[ \\t]{0,32}(?:=>|[=:])[ \\t]{0,32}["']?`,
  // These words mean other things too, so the value must have a key's form.
  `(?:priv(?:ate|[_-]?key)|psk|pre[_-]?shared[_-]?key)["']?[ \\t]{0,32}[=:][ \\t]{0,32}["']?(?=[a-z\\d+/]{43}=|[a-z\\d]{32})`,
  // As PHP defines a constant.
  `\\bdefine ?\\( ?["']\\w{0,64}(?:${NAME})["'], ?["']`,
  // As a flag has it, a header, and .netrc.
  `(?:--[a-z-]{0,24}(?:${NAME})|\\bBearer|\\blogin \\S{1,99} password|^[ \\t]{0,32}password)[ \\t]{1,32}["']?`,
];
const LITERAL = '[^\\s"\'`$<>(){}[\\],;&|\\\\]{4,2000}(?![^\\s"\'`,;&\\\\])';
/** After its name, in an address, or as the default in ${NAME:-VALUE}. */
const NAMED_VALUE = new RegExp(
  `(?:${BEFORE_VALUE.join('|')})(${LITERAL})|://[\\w.%-]{1,99}:([\\w.%~!+=-]{4,200})(?=@)|(?:${NAME}):?[-=]([\\w.%~!+=/-]{4,200})(?=\\})`,
  'gimd',
);

/** NAMED_VALUE is slow to compile, and most texts have none of its words. */
const MAY_NAME_ONE = /token|secret|pass|pwd|private["']?[ \t]{0,32}[=:]|psk|[a-z_-]key|auth|bearer|:[^\s:]{4,200}@/;

const TO_BE_FILLED = /x{6}|\*{3}|\.{3}|^[\s"']|[$<{]|^[%_@#]{1,2}\w+[%_@#]$/i;
const SAMPLE = /change|example|sample|dummy|placeholder|replace|insert|default|(?<![a-z\d])your/i;
const PATH_OR_CODE = /^[.~]*\/[\w./-]*$|^\w+:\/\/|^[a-z_]\w{0,23}(\.[a-z_]\w{0,23})+$/i;

/** Whether the name of a file, a variable or a setting speaks of a password, a token or a key. */
export const isSecretName = (name: string): boolean => SECRET_NAME.test(name.replace(/([a-z])([A-Z])/g, '$1-$2'));

/** A value in quotes, whatever it holds, unless it is a variable. */
const QUOTED_VALUE = new RegExp(
  `(?:${BEFORE_VALUE.join('|')})(?:(?<=")([^\\s"\`$](?:[^"\\\\\\n]|\\\\.){3,2000})(?=")|(?<=')([^\\s'][^'\\n]{3,2000})(?='))`,
  'gimd',
);
/** The value of a setting that fills its line, however short its first word is. */
const LINE_VALUE = new RegExp(
  `^[ \\t]{0,32}[\\w.-]{0,64}(?:${NAME})(?:[ \\t]{1,32}=|:)[ \\t]{1,32}([^\\s"'$].{3,2000})`,
  'gimd',
);
const MOST_AROUND = 2000;
/** More words of a value with no quotes. A comment, a flag, a variable, a path or another setting ends it. */
const MORE_WORDS = /^(?:\\? +(?![-#;/$]|\w+=[^\s=])[^\s"'`$<>|&;\\]+(?![^\s\\]))+/;

/** How much of the text after its first word belongs to a value. */
function restOf(text: string, { start, end }: Span): string {
  const before = text.slice(Math.max(0, start - MOST_AROUND), start).replace(/^.*\n/s, '');
  const after = text.slice(end, end + MOST_AROUND).replace(/\n.*/s, '');
  const open = /["']/.exec(before.replace(/\\.|"(?:[^"\\]|\\.)*"|'[^']*'/g, ''))?.[0];
  if (open !== undefined && before.endsWith(open)) return after.split(new RegExp(`(?<!\\\\)${open}`), 1).join('');
  if (/^\s*[\w.-]+(\s=|:)\s+$/.test(before.slice(-200))) return after.replace(/\s[#;].*/, '').trimEnd();
  // In a command a space ends the value. In a setting, also one that a script prints, it does not.
  const isSetting = /(^|["'])[\s#;-]*[\w.-]+\s*(=>|[=:])\s*$/.test(before.slice(-200)) || after.startsWith('\\ ');
  return isSetting ? (MORE_WORDS.exec(after.split(open ?? '\n', 1).join(''))?.[0] ?? '') : '';
}

/** Every literal value that is given as a password, a token or a key. */
export function namedSecrets(text: string): Secret[] {
  if (!MAY_NAME_ONE.test(text.toLowerCase())) return [];
  return [...text.matchAll(NAMED_VALUE)].flatMap(({ 1: assigned, 2: inUrl, 3: asDefault, indices }) => {
    const [word = '', [start, end] = [0, 0]] = [
      assigned ?? inUrl ?? asDefault,
      indices?.[1] ?? indices?.[2] ?? indices?.[3],
    ];
    const rest = assigned === undefined ? '' : restOf(text, { start, end });
    return PATH_OR_CODE.test(word) ? [] : { value: word + rest, start, end: end + rest.length };
  });
}

/** These too may be secrets, but are too much like code to be reported. */
export function possibleSecrets(text: string): Span[] {
  if (!MAY_NAME_ONE.test(text.toLowerCase())) return [];
  return [...text.matchAll(QUOTED_VALUE), ...text.matchAll(LINE_VALUE)].flatMap(
    ({ 1: inDouble, 2: inSingle, indices }) => {
      const [start, end] = indices?.[1] ?? indices?.[2] ?? [0, 0];
      return /^[.~]*\/[\w./${}-]*$/.test(inDouble ?? inSingle ?? '') ? [] : { start, end };
    },
  );
}

/** The words after the first may be a remark. */
const firstWord = ({ value }: Secret): string => value.replace(/(?<=\S)\\? .*/s, '');

export const isPlaceholder = (secret: Secret): boolean =>
  [TO_BE_FILLED, SAMPLE].some((one) => one.test(firstWord(secret)));

/** A word such as "postgres" is a default that the docs give, and no secret. Nor is a name such as oauth2_proxy. */
export function looksChosen(secret: Secret): boolean {
  if (/^(?!.*(pass|secret))[a-z]{1,9}\d?(_[a-z]{1,9}\d?){1,2}$/.test(secret.value)) return false;
  const isMixed = (word: string): boolean => /[a-z]/i.test(word) && /\d/.test(word);
  const value = secret.value.split(' ').every(isMixed) ? secret.value : firstWord(secret);
  return value.length >= 12 && (isMixed(value) || (value.match(/[a-z][A-Z]/g)?.length ?? 0) * 6 > value.length);
}

/** Whether it was typed to show a form: it counts up, or repeats itself, as it stands or in Base64. */
export function isMadeUp({ value }: Secret): boolean {
  const isRegular = (text: string): boolean => {
    const steps = text.split('').map((_, index) => text.charCodeAt(index) - text.charCodeAt(index - 1));
    return steps.filter((step) => step === 0 || step === 1).length * 2 > text.length;
  };
  return isRegular(value) || isRegular(Buffer.from(value, 'base64').toString('latin1'));
}
