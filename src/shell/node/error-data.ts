import type { ErrorData } from './protocol';

export function errorDataOf(error: Error): ErrorData {
  const { name: type, message } = error;
  return { type, message, details: JSON.stringify({ ...error }), showsCode: String(error).startsWith(`${type} [ERR_`) };
}
