/** Parts the words at the first `--`: those before it are the tool's, and those after it its program's. */
export function partAtDoubleDash(args: readonly string[]): { tool: readonly string[]; program: readonly string[] } {
  const at = args.indexOf('--');
  return at < 0 ? { tool: args, program: [] } : { tool: args.slice(0, at), program: args.slice(at + 1) };
}
