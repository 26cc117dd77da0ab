import { readdirSync, readFileSync } from 'node:fs';
import { execaSync } from 'execa';

export interface ProcessEntry {
  pid: number;
  parent: number;
  /** The session's leader, or the group's where the system does not tell the session. */
  leader: number;
}

function fromProc(pid: string): ProcessEntry[] {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    // The name before these fields may hold spaces and brackets.
    const [state, parent, , session] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return state === 'Z' ? [] : [{ pid: Number(pid), parent: Number(parent), leader: Number(session) }];
  } catch {
    return []; // It ended while the table was being read.
  }
}

function fromPs(): ProcessEntry[] {
  // One to an option, because POSIX makes all that follows a `=` the heading.
  const columns = ['pid=', 'ppid=', 'pgid=', 'stat='].flatMap((column) => ['-o', column]);
  const { stdout } = execaSync('/bin/ps', ['-A', ...columns], { reject: false, lines: true });
  return stdout.flatMap((line) => {
    const [pid, parent, group, state] = line.trim().split(/\s+/);
    return state?.startsWith('Z') ? [] : [{ pid: Number(pid), parent: Number(parent), leader: Number(group) }];
  });
}

/** The living processes of a POSIX system. */
export function readProcessTable(): ProcessEntry[] {
  if (process.platform !== 'linux') return fromPs();
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap(fromProc);
}
