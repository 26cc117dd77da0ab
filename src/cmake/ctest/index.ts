export { type ListedTest, parseTestListing, wordsOf } from './listing';
export { type Listings, type Placeholder, type Test, type TestList, testListOf } from './needs';
export { readTestSummary, selectionByPosition } from './runs';
export { areUnchanged, hasTestScript, readTestScripts, redirectingScripts, type TestScripts } from './scripts';
export { type Outcome, READABLE_RUN, RunReader, type Verdict } from './run-reader';
export { environmentOf } from './environment';
