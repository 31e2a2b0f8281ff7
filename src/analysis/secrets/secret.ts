// Values that a text calls secret, by the name that it gives them.
import type { Span } from '../../support/json/node';

export interface Secret extends Span {
  readonly value: string;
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
  // As a flag has it, a header, and .netrc.
  `(?:--[a-z-]{0,24}(?:${NAME})|\\bBearer|\\blogin \\S{1,99} password|^[ \\t]{0,32}password)[ \\t]{1,32}["']?`,
];
const LITERAL = '[^\\s"\'`$<>(){}[\\],;&|\\\\]{4,2000}(?![^\\s"\'`,;&\\\\])';
const NAMED_VALUE = new RegExp(
  `(?:${BEFORE_VALUE.join('|')})(${LITERAL})|://[\\w.%-]{1,99}:([\\w.%~!+=-]{4,200})(?=@)`,
  'gimd',
);

/** NAMED_VALUE is slow to compile, and most texts have none of its words. */
const MAY_NAME_ONE = /token|secret|pass|pwd|key|auth|bearer|:[^\s:]{4,200}@/;

const TO_BE_FILLED = /x{6}|\*{3}|\.{3}|^[\s"']|[$<{]|^[%_@#]{1,2}\w+[%_@#]$/i;
const SAMPLE = /change|example|sample|dummy|placeholder|replace|insert|default|(?<![a-z\d])your/i;
const PATH_OR_CODE = /^[.~]*\/[\w./-]*$|^\w+:\/\/|^[a-z_]\w{0,23}(\.[a-z_]\w{0,23})+$/i;

/** Whether the name of a file, a variable or a setting speaks of a password, a token or a key. */
export const isSecretName = (name: string): boolean => SECRET_NAME.test(name.replace(/([a-z])([A-Z])/g, '$1-$2'));

/** Every literal value that is given as a password, a token or a key. */
export function namedSecrets(text: string): Secret[] {
  if (!MAY_NAME_ONE.test(text.toLowerCase())) return [];
  return [...text.matchAll(NAMED_VALUE)].flatMap(({ 1: assigned, 2: inUrl, indices }) => {
    const [value = '', [start, end] = [0, 0]] = [assigned ?? inUrl, indices?.[1] ?? indices?.[2]];
    return PATH_OR_CODE.test(value) ? [] : { value, start, end };
  });
}

export const isPlaceholder = ({ value }: Secret): boolean => TO_BE_FILLED.test(value) || SAMPLE.test(value);

/** A word such as "postgres" is a default that the docs give, and no secret. */
export function looksChosen({ value }: Secret): boolean {
  const isMixed = /[a-z]/i.test(value) && /\d/.test(value);
  return value.length >= 12 && (isMixed || (value.match(/[a-z][A-Z]/g)?.length ?? 0) * 6 > value.length);
}
