import type { Provider } from '../provider';
import { cmakeProvider } from './cmake';
import { greyjoyProvider } from './greyjoy';
import { projectProvider } from './project';

/** In the order in which `auto` tries them. */
export const builtInProviders: readonly Provider[] = [
  projectProvider,
  greyjoyProvider,
  cmakeProvider,
  // One line each.
];
