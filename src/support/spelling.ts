// Names that a Windows or Mac disk takes for the same, and Linux does not.

/** With each accent joined to its letter. ASCII is spared the call, which loads ICU's data. */
const composed = (name: string): string => (/^[ -~]*$/.test(name) ? name : name.normalize());

export const folded = (name: string): string => composed(name).toLowerCase();

/** Ends a sentence that says that the NAS does not find `written`, which it has as `right`. */
export function whereNamesDiffer(written: string, right: string): string {
  return written.toLowerCase() === right.toLowerCase()
    ? 'where names are case-sensitive'
    : 'which tells an accented letter from a letter with an accent after it: the two names differ in Unicode normalisation';
}
