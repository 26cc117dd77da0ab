export type { ConfigurePreset, Presets, WorkflowPreset } from './model';
export { KINDS } from './model';
export { PresetReader } from './reader';
