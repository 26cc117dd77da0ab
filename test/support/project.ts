import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

export const generator = process.env.CMAKE_PILOT_TEST_GENERATOR ?? 'Ninja';

/** A directory that is removed when the test ends. */
export function scratch() {
  const directory = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'cmake-pilot-test-')));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true, maxRetries: 5 }));
  return directory;
}

export class Folder {
  constructor(readonly root: string) {}

  path(...parts: string[]) {
    return path.join(this.root, ...parts);
  }

  read(file: string) {
    return readFileSync(this.path(file), 'utf8');
  }

  write(files: Record<string, string | Buffer>) {
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(path.dirname(this.path(file)), { recursive: true });
      writeFileSync(this.path(file), content, { mode: String(content).startsWith('#!') ? 0o755 : 0o644 });
    }
    return this;
  }

  append(file: string, text: string) {
    return this.write({ [file]: this.read(file) + text });
  }
}

export function makeProject(files: Record<string, string | Buffer>, name = 'project') {
  return new Folder(path.join(scratch(), name)).write(files);
}

export function copyProject(source: string) {
  const folder = new Folder(path.join(scratch(), path.basename(source)));
  cpSync(source, folder.root, { recursive: true });
  return folder;
}

/** A top CMakeLists.txt. `NONE` as the language skips the compiler checks, which take most of a configure. */
export function lists(body: string, languages = 'C') {
  return `cmake_minimum_required(VERSION 3.21)\nproject(sample ${languages})\n${body}\n`;
}

/** A library in a subdirectory, a program that echoes its arguments and one line of input, and two tests. */
export const SAMPLE = {
  'CMakeLists.txt': lists(
    [
      'enable_testing()',
      'add_subdirectory(lib)',
      'add_executable(app main.c)',
      'target_link_libraries(app PRIVATE maths)',
      'add_test(NAME adds COMMAND app check)',
      'add_test(NAME adds.again COMMAND app check)',
    ].join('\n'),
  ),
  'lib/CMakeLists.txt': 'add_library(maths STATIC add.c add.h)\ntarget_include_directories(maths PUBLIC .)\n',
  'lib/add.h': 'int add(int a, int b);\n',
  'lib/add.c': '#include "add.h"\nint add(int a, int b) { return a + b; }\n',
  'main.c': `#include <stdio.h>
#include <string.h>
#include "add.h"
int main(int argc, char **argv) {
  char line[80];
  if (argc > 1 && !strcmp(argv[1], "check")) return add(1, 2) != 3;
  for (int i = 1; i < argc; i++) printf("argument <%s>\\n", argv[i]);
  printf("name? ");
  fflush(stdout);
  if (fgets(line, sizeof line, stdin)) printf("hello %s", line);
  return 7;
}
`,
};
