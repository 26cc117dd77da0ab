/** Comments, the lines of a long string, strings and characters may hold braces that do not count. */
const TOKEN =
  /\/\/.*|\\\\.*|\btest\s*(?:@?"((?:[^"\\\n]|\\.)*)"|\s(\w+))\s*\{|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|[{}\n]/g;
const ESCAPE = /\\(?:u\{([\da-f]+)\}|x([\da-f]{2})|(.))/gi;
const LAST_CODE_POINT = 0x10ffff;
const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

function unescaped(text: string): string {
  return text.replace(ESCAPE, (match, point?: string, byte?: string, letter: string = '') => {
    const code = point ?? byte;
    if (!code) return CONTROLS[letter] ?? letter;
    return parseInt(code, 16) > LAST_CODE_POINT ? match : String.fromCodePoint(parseInt(code, 16));
  });
}

/** The name of the innermost named test whose block has the line. */
export function zigTestAt(source: string, wanted: number): string | undefined {
  const blocks: (string | undefined)[] = [];
  let line = 1;
  let found: string | undefined;
  for (const [token, quoted, identifier] of source.matchAll(TOKEN)) {
    const name = quoted === undefined ? identifier : unescaped(quoted);
    if (name !== undefined || token === '{') blocks.push(name ?? blocks.at(-1));
    const last = line + token.split('\n').length - 1;
    if (line <= wanted && wanted <= (token === '\n' ? line : last)) found = blocks.at(-1) ?? found;
    if (token === '}') blocks.pop();
    line = last;
    if (line > wanted) break;
  }
  return found;
}
