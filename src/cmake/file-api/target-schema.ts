import * as z from 'zod';
import { backtraceGraphSchema } from './backtraces';

const index = z.number().optional();
const flag = z.boolean().optional();
const list = <Shape extends z.ZodRawShape>(shape: Shape) => z.array(z.object(shape)).optional();

const searchPaths = list({ path: z.string(), isSystem: flag, backtrace: index });
const relations = list({ id: z.string().optional(), fragment: z.string().optional(), backtrace: index });
const command = z.object({ commandFragments: list({ fragment: z.string(), role: z.string(), backtrace: index }) });
const sources = list({
  path: z.string(),
  isGenerated: flag,
  compileGroupIndex: index,
  sourceGroupIndex: index,
  fileSetIndex: index,
  fileSetIndexes: z.array(z.number()).optional(),
});

export const targetSchema = z.object({
  id: z.string(),
  name: z.string(),
  type: z.string(),
  paths: z.object({ source: z.string(), build: z.string() }),
  codemodelVersion: z.object({ minor: z.number() }).optional(),
  backtrace: index,
  backtraceGraph: backtraceGraphSchema,
  folder: z.object({ name: z.string() }).optional(),
  isGeneratorProvided: flag,
  imported: flag,
  artifacts: list({ path: z.string() }),
  launchers: list({ type: z.string(), command: z.string(), arguments: z.array(z.string()).optional() }),
  debugger: z.object({ workingDirectory: z.string().optional() }).optional(),
  sources,
  interfaceSources: sources,
  sourceGroups: list({ name: z.string() }),
  fileSets: list({ name: z.string() }),
  compileGroups: list({
    language: z.string(),
    languageStandard: z.object({ standard: z.string() }).optional(),
    sysroot: z.object({ path: z.string() }).optional(),
    includes: searchPaths,
    frameworks: searchPaths,
    defines: list({ define: z.string(), backtrace: index }),
    compileCommandFragments: list({ fragment: z.string(), backtrace: index }),
    precompileHeaders: list({ header: z.string(), backtrace: index }),
  }),
  link: command.optional(),
  archive: command.optional(),
  dependencies: list({ id: z.string(), backtrace: index }),
  linkLibraries: relations,
  interfaceLinkLibraries: relations,
  compileDependencies: relations,
  interfaceCompileDependencies: relations,
  objectDependencies: relations,
  orderDependencies: relations,
});

export type TargetJson = z.output<typeof targetSchema>;
