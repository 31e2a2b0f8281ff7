// Functions that compute each result once, when it is first asked for.

type Cache<Key, T> = Pick<Map<Key, { value: T }>, 'get'> & { set(key: Key, result: { value: T }): unknown };

export function memoise<Key, T>(compute: (key: Key) => T, known: Cache<Key, T> = new Map()): (key: Key) => T {
  return (key) => {
    let result = known.get(key);
    if (!result) known.set(key, (result = { value: compute(key) }));
    return result.value;
  };
}

/** A result is kept only as long as its key is. */
export const memoiseWeakly = <Key extends object, T>(compute: (key: Key) => T): ((key: Key) => T) =>
  memoise(compute, new WeakMap());

/** A result is kept only as long as its owner is, such as the package that a file is in. */
export function memoisePer<Owner extends object, Key, T>(compute: (owner: Owner, key: Key) => T): typeof compute {
  const resultsOf = memoiseWeakly((owner: Owner) => memoise((key: Key) => compute(owner, key)));
  return (owner, key) => resultsOf(owner)(key);
}
