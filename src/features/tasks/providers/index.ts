import type { Provider } from '../provider';
import { greyjoyProvider } from './greyjoy';

/** In the order in which `auto` tries them. */
export const builtInProviders: readonly Provider[] = [
  greyjoyProvider,
  // One line each.
];
