import { FileError } from '../../errors';
import { PresetFiles } from './files';

/** The error for files that CMake refused with `stderr`. */
export function refusalOf(files: PresetFiles, stderr: string): FileError {
  const file = files.all[0]?.path ?? PresetFiles.rootsIn(files.sourceDir)[0];
  return new FileError({ file, line: 1 }, stderr.trim());
}
