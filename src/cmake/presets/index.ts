export type { BuildPreset, ConfigurePreset, PackagePreset, Presets, TestPreset, WorkflowPreset } from './model';
export { PresetReader } from './reader';
