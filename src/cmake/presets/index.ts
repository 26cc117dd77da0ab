export type { ConfigurePreset, Presets, TestPreset, WorkflowPreset } from './model';
export { KINDS } from './model';
export { PresetReader } from './reader';
