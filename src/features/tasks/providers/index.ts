import type { Provider } from '../provider';
import { cmakeProvider } from './cmake';
import { composeProvider } from './compose';
import { greyjoyProvider } from './greyjoy';
import { kitchenProvider } from './kitchen';
import { makeProvider } from './make';
import { npmProvider } from './npm';
import { projectProvider } from './project';
import { vscodeProvider } from './vscode';

/** In the order in which `auto` tries them. */
export const builtInProviders: readonly Provider[] = [
  projectProvider,
  greyjoyProvider,
  cmakeProvider,
  makeProvider,
  npmProvider,
  vscodeProvider,
  composeProvider,
  kitchenProvider,
  // One line each.
];
