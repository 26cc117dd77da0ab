export type * from './model';
export { replyDirectory, writeQuery } from './query';
export { ReplyReader } from './reader';
