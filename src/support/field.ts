/** What lies at this path of keys in a value of unknown shape, such as an error or a server's JSON. */
export function field(value: unknown, ...path: readonly string[]): unknown {
  return path.reduce(
    (parent, key): unknown => (parent instanceof Object ? Reflect.get(parent, key) : undefined),
    value,
  );
}

export function textField(value: unknown, ...path: readonly string[]): string | undefined {
  const found = field(value, ...path);
  return typeof found === 'string' ? found : undefined;
}
