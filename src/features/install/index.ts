import type { Feature } from '../feature';
import { installCommand } from './install';
import { packageCommand } from './package';

export const installFeature: Feature = { commands: [installCommand, packageCommand] };
