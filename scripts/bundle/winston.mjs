// Stands in for winston in the bundle, where it would double the host's start-up time. The `neovim` package logs
// through it, and also redirects `console` to it, away from the RPC channel.
import { appendFileSync } from 'node:fs';
import { format as formatMessage } from 'node:util';

const LEVELS = ['error', 'warn', 'info', 'debug'];

function ignore() {}

export const format = { combine: ignore, splat: ignore, timestamp: ignore, printf: ignore };

class Transport {
  /** @param {{ filename?: string }} options */
  constructor({ filename }) {
    this.filename = filename;
  }
}

export const transports = { File: Transport, Console: Transport };

/**
 * A logger that writes to $NVIM_NODE_LOG_FILE, when the `neovim` package adds that, and nowhere else.
 * @param {{ level: string }} options
 */
export function createLogger({ level }) {
  /** @type {string | undefined} */
  let file;
  /** @type {(severity: string) => (...parts: unknown[]) => void} */
  const writer =
    (severity) =>
    (...parts) => {
      if (!file || LEVELS.indexOf(severity) > LEVELS.indexOf(level)) return;
      try {
        appendFileSync(file, `${new Date().toISOString()} ${severity} ${formatMessage(...parts)}\n`);
      } catch {
        file = undefined; // A log that cannot be written must not end the host.
      }
    };
  return {
    level,
    /** @param {Transport} transport */
    add(transport) {
      file ??= transport.filename;
    },
    ...Object.fromEntries(LEVELS.map((severity) => [severity, writer(severity)])),
  };
}
