import path from 'node:path';
import { range, writeLines } from './files.mjs';

const GROUP_SIZE = 50;
const CASES_PER_TEST = 10;

/** @param {number} target */
function isTest(target) {
  return target % 5 === 4;
}

/**
 * Writes a target's sources, and returns the CMake commands that define it.
 * @param {string} groupFolder
 * @param {number} target
 * @param {number} sourceCount
 */
function writeTarget(groupFolder, target, sourceCount) {
  const group = path.basename(groupFolder);
  const name = `${isTest(target) ? 'test' : 'lib'}${target}`;
  const sources = range(sourceCount).map((index) => `${name}/s${index}.c`);
  writeLines(path.join(groupFolder, name, `${name}.h`), [`int ${name}_0(void);`]);
  sources.forEach((source, index) => {
    writeLines(path.join(groupFolder, source), [
      `#include "${name}.h"`,
      `int ${name}_${index}(void) { return ${index}; }`,
      ...(isTest(target) && index === 0 ? ['int main(void) { return 0; }'] : []),
    ]);
  });
  const links = [1, 3, 7]
    .map((back) => target - back)
    .filter((other) => other >= target - (target % GROUP_SIZE) && !isTest(other))
    .map((other) => `lib${other}`);
  const cases = range(isTest(target) ? CASES_PER_TEST : 0);
  return [
    isTest(target)
      ? `add_executable(${name} ${sources.join(' ')})`
      : `add_library(${name} STATIC ${sources.join(' ')})`,
    `target_link_libraries(${name} PUBLIC core ${links.join(' ')})`,
    `set_target_properties(${name} PROPERTIES FOLDER ${group})`,
    ...cases.map((index) => `add_test(NAME ${group}/${name}/case${index} COMMAND ${name})`),
  ];
}

/**
 * Writes a CMake project of a chosen size, the same one every time. Every fifth target is a test executable with ten
 * CTest tests. The others are static libraries. Each links `core` and up to three earlier libraries of its group of 50.
 * @param {string} folder
 */
export function writeLargeProject(folder, targets = 2000, sourcesPerTarget = 10) {
  const groups = range(Math.ceil(targets / GROUP_SIZE)).map((index) => {
    const group = `group${index}`;
    const first = index * GROUP_SIZE;
    const commands = range(Math.min(GROUP_SIZE, targets - first)).flatMap((member) =>
      writeTarget(path.join(folder, group), first + member, sourcesPerTarget),
    );
    writeLines(path.join(folder, group, 'CMakeLists.txt'), commands);
    return group;
  });
  writeLines(path.join(folder, 'core.c'), ['int core(void) { return 0; }']);
  writeLines(path.join(folder, 'CMakeLists.txt'), [
    'cmake_minimum_required(VERSION 3.20)',
    'project(large C)',
    'set_property(GLOBAL PROPERTY USE_FOLDERS ON)',
    'enable_testing()',
    'add_library(core STATIC core.c)',
    ...groups.map((group) => `add_subdirectory(${group})`),
  ]);
}
