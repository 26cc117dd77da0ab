import { HeldFinding } from '../held-finding';
import type { ParserFactory } from '../problem';
import { readLinkerPlace } from './linker-places';

const UNDEFINED = /^(?:ld: )?Undefined symbols(?: for architecture \w+)?:$/;
const REFERENCED = ', referenced from:';
const DUPLICATE = /^duplicate symbol .* in:$/;
const OBJECT = /\.o\)?$/;

/** The blocks in which Apple's ld lists undefined and duplicate symbols. Its single lines are like any linker's. */
export const appleLinkerParser: ParserFactory = (report) => {
  const held = new HeldFinding(report);
  let block: 'undefined' | 'duplicate' | undefined;

  function start(message: string): void {
    held.start({ severity: 'error', message, source: 'linker', notes: [] });
  }

  function addObject(object: string, message: string): void {
    const place = readLinkerPlace(object);
    if (held.current && !held.current.place) held.current.place = place;
    else held.addNote({ place, message, kind: 'note' });
  }

  function onDetail(text: string): void {
    const userEnd = text.indexOf(' in ');
    if (block === 'duplicate') addObject(text, 'also defined here');
    else if (text.endsWith(REFERENCED))
      start(`undefined symbol: ${text.slice(0, -REFERENCED.length).replace(/^"|"$/g, '')}`);
    else if (userEnd >= 0 && OBJECT.test(text)) addObject(text.slice(userEnd + ' in '.length), 'also used here');
    else if (text !== '...') held.addText(text);
  }

  return {
    feed(line) {
      if (block && line.startsWith(' ')) {
        onDetail(line.trim());
        return;
      }
      held.release();
      block = UNDEFINED.test(line) ? 'undefined' : DUPLICATE.test(line) ? 'duplicate' : undefined;
      if (block === 'duplicate') start(line.slice(0, -' in:'.length));
    },
    flush: held.release,
    end: held.release,
  };
};
