/** The text as one argument in a CMake script, in which nothing is expanded. */
export const quoted = (text: string): string => `"${text.replace(/[\\"$]/g, '\\$&')}"`;
