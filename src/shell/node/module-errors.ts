/** The bridge gives the guest an error of the same class, with the same code. */
export function moduleError(code: string, message: string, type: ErrorConstructor = Error): Error {
  return Object.assign(new type(message), { code });
}
