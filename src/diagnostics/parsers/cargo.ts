// The lines of `cargo … --message-format=json`.
import path from 'node:path';
import * as z from 'zod';
import type { Clue, Finding, ParserFactory, Place, Severity } from '../problem';

const spanSchema = z.object({
  file_name: z.string(),
  line_start: z.number(),
  column_start: z.number(),
  is_primary: z.boolean(),
  label: z.string().nullish(),
  suggested_replacement: z.string().nullish(),
  text: z.array(z.object({ text: z.string() })),
  get expansion() {
    return z.object({ span: spanSchema, macro_decl_name: z.string() }).nullish();
  },
});
const remarkSchema = z.object({ level: z.string(), message: z.string(), spans: z.array(spanSchema) });
const diagnosticSchema = remarkSchema.extend({
  rendered: z.string().nullish(),
  code: z.object({ code: z.string() }).nullish(),
  children: z.array(remarkSchema),
});
const artifactSchema = z.object({
  executable: z.string(),
  manifest_path: z.string(),
  target: z.object({ name: z.string(), kind: z.array(z.string()) }),
  profile: z.object({ test: z.boolean() }),
});
const messageSchema = z.looseObject({
  reason: z.enum(['compiler-message', 'compiler-artifact', 'build-script-executed', 'build-finished']),
});

type Span = z.infer<typeof spanSchema>;
export type CargoExecutable = z.infer<typeof artifactSchema>;

interface CargoMessage {
  /** What cargo would have printed without JSON. */
  lines: string[];
  problem?: Finding;
  executable?: CargoExecutable;
}

const SUMMARY = /^aborting due to |^\d+ warnings? emitted$/;

function placeOf({ file_name: name, line_start: line, column_start, text }: Span, workspace?: string): Place {
  // rustc counts characters.
  const before = text[0] && Array.from(text[0].text).slice(0, column_start - 1);
  const column = before ? Buffer.byteLength(before.join('')) + 1 : column_start;
  return { file: workspace === undefined ? name : path.resolve(workspace, name), line, column };
}

const primaryOf = (spans: Span[]): Span | undefined => spans.find((span) => span.is_primary) ?? spans[0];

function severityOf(level: string): Severity {
  return level.startsWith('error') ? 'error' : level === 'warning' ? 'warning' : 'info';
}

function toFinding(diagnostic: z.infer<typeof diagnosticSchema>, workspace?: string): Finding | undefined {
  const { level, spans, children, code } = diagnostic;
  const primary = primaryOf(spans);
  if (level === 'failure-note' || (!primary && SUMMARY.test(diagnostic.message))) return undefined;
  const lines = [diagnostic.message, ...(primary?.label ? [primary.label] : [])];
  const notes: Clue[] = [];
  for (let use = primary?.expansion; use; use = use.span.expansion) {
    const message = `in expansion of ${use.macro_decl_name}`;
    notes.push({ place: placeOf(use.span, workspace), message, kind: 'trace', caller: true });
  }
  for (const span of spans) {
    if (span !== primary && span.label)
      notes.push({ place: placeOf(span, workspace), message: span.label, kind: 'note' });
  }
  for (const child of children) {
    const span = primaryOf(child.spans);
    const replacement = child.spans.length === 1 ? span?.suggested_replacement : undefined;
    if (span && child.level !== 'help')
      notes.push({ place: placeOf(span, workspace), message: child.message, kind: 'note' });
    else lines.push(`${child.level}: ${child.message}${replacement ? `: \`${replacement}\`` : ''}`);
  }
  return {
    severity: severityOf(level),
    message: lines.join('\n'),
    place: primary && placeOf(primary, workspace),
    source: code?.code.startsWith('clippy::') ? 'clippy' : 'rustc',
    code: code?.code,
    notes,
  };
}

function parseJson(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    // A test or a build script may print anything.
    return undefined;
  }
}

/** Reads a line of stdout. Its paths start at the `workspace` root, wherever cargo runs. */
export function readCargoMessage(line: string, workspace?: string): CargoMessage {
  const message = line.startsWith('{"reason":') ? messageSchema.safeParse(parseJson(line)).data : undefined;
  if (!message) return { lines: [line] };
  if (message.reason === 'compiler-artifact') return { lines: [], executable: artifactSchema.safeParse(message).data };
  if (message.reason !== 'compiler-message') return { lines: [] };
  const diagnostic = diagnosticSchema.safeParse(message.message).data;
  if (!diagnostic) return { lines: [line] };
  const text = diagnostic.rendered ?? diagnostic.message;
  return { lines: text.replace(/\n$/, '').split('\n'), problem: toFinding(diagnostic, workspace) };
}

/** For JSON that nobody is shown. Without the `workspace` root, it must be the collector's first directory. */
export function cargoParser(workspace?: string): ParserFactory {
  return (report) => ({
    feed(line) {
      const { problem } = readCargoMessage(line, workspace);
      if (problem) report(problem);
    },
    end() {
      // Each message is one line, so nothing is held back.
    },
  });
}
