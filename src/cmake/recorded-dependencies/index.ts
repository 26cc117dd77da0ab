import path from 'node:path';
import { writtenAt } from '../../file-stamps';
import type { Model } from '../file-api';
import { readMakeRecord, readMakeRules } from './makefiles';
import { ninjaLogOf, readNinjaRecords } from './ninja-records';
import { readNinjaRules } from './ninja-rules';
import type { ObjectRule, RecordReader } from './object-rule';

export type { ObjectRule } from './object-rule';

export const usesNinja = (model: Model): boolean => model.cmake.generator.includes('Ninja');
const rulesByModel = new WeakMap<Model, Promise<ObjectRule[]>>();

/** Only Ninja and Makefile generators have rules and records that can be read. */
export const hasObjectRules = (model: Model): boolean => /Ninja|Makefiles/.test(model.cmake.generator);

/** The objects of the model's configuration. */
export function objectRules(model: Model): Promise<ObjectRule[]> {
  const rules = rulesByModel.get(model) ?? (usesNinja(model) ? readNinjaRules(model) : readMakeRules(model));
  rulesByModel.set(model, rules);
  return rules;
}

export async function openRecords(model: Model): Promise<RecordReader> {
  return usesNinja(model) ? readNinjaRecords(model.buildDir) : readMakeRecord;
}

/** Where the compiler runs, which is the base of a record's relative paths. */
export const compilerDirectory = (model: Model, target: ObjectRule['target']): string =>
  usesNinja(model) ? model.buildDir : target.buildDir;

/** Changes with each build, whoever starts it. Makefiles create and remove their Progress folder each time. */
export function buildStamp(model: Model): string {
  const { buildDir } = model;
  const witnesses = usesNinja(model)
    ? [ninjaLogOf(buildDir)]
    : [path.join(buildDir, 'CMakeFiles'), path.join(buildDir, 'CMakeFiles/Progress')];
  return witnesses.map(writtenAt).join();
}
