import os from 'node:os';
import { UserError } from '../errors';
import type { Environment } from '../programs';

export type Variables = Readonly<Record<string, string>>;

/** Expands a leading `~`, `${env:NAME}` and the given `${variables}` in a setting, in one pass. */
export function expand(text: string, variables: Variables, env: Environment, setting: string): string {
  return text.replace(/^~(?=$|[\\/])|\$\{([^{}]*)\}/g, (_match, name?: string) => {
    if (name === undefined) return env.HOME ?? os.homedir();
    if (name.startsWith('env:')) return env[name.slice('env:'.length)] ?? '';
    const value = Object.hasOwn(variables, name) ? variables[name] : undefined;
    if (value !== undefined) return value;
    const known = [...Object.keys(variables), 'env:NAME'].map((variable) => `\${${variable}}`).join(', ');
    throw new UserError(`${setting}: \${${name}} is not a variable here. Use one of ${known}.`);
  });
}
