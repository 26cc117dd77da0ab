import { placeAt } from '../place-text';
import type { ParserFactory, Severity } from '../problem';

function severityOf(word = ''): Severity {
  return /^warn/i.test(word) ? 'warning' : /^(?:info|note)/i.test(word) ? 'info' : 'error';
}

/** Lines that match a user's pattern, by its groups `file`, `line`, `column`, `severity` and `message`. */
export function patternParser(pattern: RegExp): ParserFactory {
  return (report) => ({
    feed(text) {
      const match = pattern.exec(text);
      if (!match) return;
      const { file, line, column, severity, message = text } = match.groups ?? {};
      const place = file ? placeAt(file, line, column) : undefined;
      report({ severity: severityOf(severity), message, place, source: 'test', notes: [] });
    },
    end() {
      // Each failure is one line, so nothing is held back.
    },
  });
}
