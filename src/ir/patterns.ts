/** Gives the message of a regular expression's early error, if it has one. */
export type CheckPattern = (source: string, flags: string) => string | undefined;

export const checkByCompiling: CheckPattern = (source, flags) => {
  try {
    new RegExp(source, flags);
    return undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return error.message;
    throw error;
  }
};
