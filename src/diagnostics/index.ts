export { ProblemCollector, type CollectorOptions } from './collector';
export { colourise } from './colourise';
export { stripEscapes } from './escapes';
export { findLocation } from './find-location';
export { buildParsers, configureParsers, testParsers } from './parser-sets';
export type { LineParser, Note, ParserFactory, Place, Problem, Severity } from './problem';
export { readProgress } from './progress';
export { patternParser } from './parsers/pattern';
export { parsePlace } from './place-text';
