import path from 'node:path';
import { UserError } from '../../errors';
import { unknownName } from '../../near-names';
import { canonicalPath } from '../../paths';
import type { Call } from '../command';
import type { Provider } from './provider';
import { builtInProviders } from './providers';
import type { Site } from './stored';

export function allProviders(_call: Call): Promise<readonly Provider[]> {
  return Promise.resolve(builtInProviders);
}

/** The directory of the current buffer's file, or the root that a buffer of the plugin shows. */
export function startOf({ context }: Call): string {
  return canonicalPath(context.file ? path.dirname(context.file) : (context.root ?? context.cwd));
}

/** A file from elsewhere, such as a system header, leaves it to the working directory. */
export function siteOf(call: Call, provider: Provider): Site | undefined {
  const root = provider.root(startOf(call), call) ?? provider.root(canonicalPath(call.context.cwd), call);
  return root === undefined ? undefined : { provider, root };
}

export async function siteNamed(call: Call, name: string): Promise<Site> {
  const providers = await allProviders(call);
  const provider = providers.find((candidate) => candidate.name === name);
  const names = providers.map((candidate) => candidate.name);
  if (!provider) throw unknownName('provider', name, names, `There are ${names.join(', ')}.`);
  const site = siteOf(call, provider);
  if (!site) throw new UserError(`${name} does not apply: no ${provider.needs} in or above ${startOf(call)}.`);
  return site;
}
