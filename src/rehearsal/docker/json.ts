import { Refusal } from './refusals';

/** A part of a request's JSON. What is absent or of another type reads as empty, as a missing field does in Docker. */
export class Json {
  constructor(readonly value: unknown) {}

  get text(): string {
    return typeof this.value === 'string' ? this.value : '';
  }

  get isTrue(): boolean {
    return this.value === true;
  }

  get items(): Json[] {
    return Array.isArray(this.value) ? this.value.map((item) => new Json(item)) : [];
  }

  get texts(): string[] {
    return this.items.map((item) => item.text);
  }

  get fields(): Readonly<Record<string, unknown>> {
    return isObject(this.value) ? this.value : {};
  }

  get entries(): [string, Json][] {
    return Object.entries(this.fields).map(([key, value]) => [key, new Json(value)]);
  }

  get textFields(): Readonly<Record<string, string>> {
    return Object.fromEntries(this.entries.map(([key, value]) => [key, value.text]));
  }

  at(...path: readonly string[]): Json {
    return path.reduce<Json>(({ fields }, key) => new Json(Object.hasOwn(fields, key) ? fields[key] : undefined), this);
  }
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function parseJson(text: string): Json {
  try {
    return new Json(text.trim() === '' ? undefined : JSON.parse(text));
  } catch {
    throw new Refusal(400, 'invalid JSON');
  }
}
