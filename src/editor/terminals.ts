import * as z from 'zod';
import type { Environment } from '../programs';
import type { Bridge } from './bridge';

export interface TerminalSpec {
  /** A new terminal takes the place, and the window, of the one with the same key. */
  key: string;
  title: string;
  argv: readonly string[];
  cwd: string;
  /** Added to the editor's environment. */
  env: Environment;
  /** The project that commands given in the terminal act on. */
  root?: string;
}

export interface RunningTerminal {
  pid: number;
  /** Resolves with the exit code. */
  exited: Promise<number>;
}

/** The host's handle on the terminal layer, which lives in Lua because the editor owns the ptys. */
export class Terminals {
  private readonly exits = new Map<number, (code: number) => void>();
  private nextToken = 1;

  constructor(private readonly bridge: Bridge) {
    bridge.handle('terminal.exited', z.object({ token: z.number(), code: z.number() }), ({ token, code }) => {
      this.exits.get(token)?.(code);
    });
  }

  async start(spec: TerminalSpec): Promise<RunningTerminal> {
    const token = this.nextToken++;
    const exited = new Promise<number>((resolve) => this.exits.set(token, resolve));
    void exited.then(() => this.exits.delete(token));
    try {
      return { pid: await this.bridge.ask<number>('terminal.remote.start', { ...spec, token }), exited };
    } catch (error) {
      this.exits.delete(token);
      throw error;
    }
  }

  /** Gives false when there is no such terminal any more. */
  show(key: string): Promise<boolean> {
    return this.bridge.ask('terminal.remote.show', { key });
  }
}
