import * as z from 'zod';

const scalar = z.union([z.string(), z.number(), z.boolean()]);

/** What a CMake variable can be set to. */
export const variableValue = z.union([...scalar.options, z.array(scalar)]);

function cmakeText(value: z.infer<typeof variableValue>): string {
  if (Array.isArray(value)) return value.map(cmakeText).join(';');
  if (typeof value === 'boolean') return value ? 'ON' : 'OFF';
  return String(value);
}

export function cmakeVariables(values: Record<string, z.infer<typeof variableValue>> = {}): Record<string, string> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, cmakeText(value)]));
}

/** Text in another tool's file, where null and an empty string both say that there is none. */
export const optionalText = z
  .string()
  .nullish()
  .transform((text) => text?.trim() || undefined);

/** Text that YAML may have taken for a number or a boolean. */
export const word = scalar.transform(String);

/** A table in another tool's file. Lua writes an empty one as a list. */
export function optionalTable<T>(value: z.ZodType<T>): z.ZodType<Record<string, T>> {
  const isEmpty = (table: unknown): boolean => table == null || (Array.isArray(table) && table.length === 0);
  return z.preprocess((table) => (isEmpty(table) ? {} : table), z.record(z.string().min(1), value)).default({});
}

const typedValue = z.object({ value: variableValue }).transform(({ value }) => value);

export const variablesTable = optionalTable(z.union([variableValue, typedValue])).transform((it) => cmakeVariables(it));

export const environmentTable = optionalTable(word);

/** Keeps the first of each name. */
export function firstByName<T extends { name: string }>(items: readonly T[]): T[] {
  const seen = new Set<string>();
  return items.filter(({ name }) => !seen.has(name) && seen.add(name));
}
