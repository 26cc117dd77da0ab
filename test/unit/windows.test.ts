import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { isSameTool } from '../../src/features/configure/cache-reset';
import { kitTools } from '../../src/features/configure/request';
import { asSystemSees, searchPath } from '../../src/programs';
import { Variables } from '../../src/project/variables';

vi.mock('node:path', async (original) => ({ default: (await original<typeof import('node:path')>()).win32 }));

const { platform } = process;
beforeEach(() => void Object.defineProperty(process, 'platform', { value: 'win32' }));
afterEach(() => void Object.defineProperty(process, 'platform', { value: platform }));

test("a kit's Path replaces the editor's PATH", () => {
  const env = { PATH: 'C:\\old', Other: 'x', Path: 'C:\\vc;relative;C:\\old' };
  expect(asSystemSees(env)).toEqual({ Path: env.Path, Other: 'x' });
  expect(searchPath(env)).toEqual(['C:\\vc', 'C:\\old']);
  expect(Variables.of('C:\\p', env).expand('${env:OTHER}')).toBe('x');
});

test('paths reach CMake with forward slashes', () => {
  const kit = { compilers: { C: 'C:\\llvm\\clang.EXE' }, toolchainFile: 'C:\\p\\arm.cmake' };
  expect(kitTools({ configuration: { kit } } as unknown as Parameters<typeof kitTools>[0])).toEqual({
    CMAKE_C_COMPILER: 'C:/llvm/clang.EXE',
    CMAKE_TOOLCHAIN_FILE: 'C:/p/arm.cmake',
  });
  expect(Variables.of('C:\\Users\\p', {}).expand('-DDATA=${workspaceFolder}/data')).toBe('-DDATA=C:/Users/p/data');
});

test.each([
  ['cl', 'C:/VC/bin/cl.exe', true],
  ['c:\\llvm\\clang.EXE', 'C:/LLVM/clang.exe', true],
  ['C:/p/presets/../arm.cmake', 'C:/p/arm.cmake', true],
  ['../arm.cmake', 'C:/arm.cmake', true],
  ['cl', 'C:/LLVM/clang-cl.exe', false],
  ['D:/llvm/clang.exe', 'C:/llvm/clang.exe', false],
])('%s is the cached %s: %s', (wanted, cached, isSame) => {
  expect(isSameTool(wanted, cached)).toBe(isSame);
});
