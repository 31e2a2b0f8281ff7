// What programs and workflows can rely on, as flat lists. A later release must keep every line, and may add more.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';

/** The path and type of every value, such as "packages[].findings[].line: number". */
export function fieldsOf(value, path = ''): string[] {
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => fieldsOf(item, `${path}[]`)))];
  if (value === null || typeof value !== 'object') return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, path ? `${path}.${key}` : key));
}

const DEPENDS_ON_THE_MACHINE = '--workers';

/** From the commander program. */
export function commandLines(program): string[] {
  return program.commands.flatMap((command) => {
    const name = command.name();
    const flags = command.options.flatMap(({ long, required, defaultValue, argChoices = [] }) => [
      `${name} ${long}${required ? ' VALUE' : ''}`,
      ...(defaultValue === undefined || long === DEPENDS_ON_THE_MACHINE
        ? []
        : [`${name} ${long} is ${defaultValue} by default`]),
      ...argChoices.map((choice) => `${name} ${long} ${choice}`),
    ]);
    return [name, ...flags];
  });
}

export function actionLines(project: string): string[] {
  const { inputs, outputs } = parse(readFileSync(join(project, 'action.yml'), 'utf8'));
  return [
    ...Object.entries(inputs).map(
      ([name, input]) => `input ${name}: ${input.required ? 'required' : (input.default ?? 'no default')}`,
    ),
    ...Object.keys(outputs).map((name) => `output ${name}`),
  ];
}

/** From the service's OpenAPI document. */
export function routeLines({ paths }): string[] {
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [], responses }]) => [
      ...parameters.map(({ name }) => `${method} ${path}?${name}`),
      ...Object.keys(responses).map((status) => `${method} ${path} ${status}`),
    ]),
  );
}
