/** https://webidl.spec.whatwg.org/#idl-DOMException */

/** In the order of their codes, from 1. Each has a constant, which for most is its name in capitals. */
const LEGACY_ERRORS: [name: string, constant?: string][] = [
  ['IndexSize'],
  ['DOMStringSize', 'DOMSTRING_SIZE'],
  ['HierarchyRequest'],
  ['WrongDocument'],
  ['InvalidCharacter'],
  ['NoDataAllowed'],
  ['NoModificationAllowed'],
  ['NotFound'],
  ['NotSupported'],
  ['InUseAttribute', 'INUSE_ATTRIBUTE'],
  ['InvalidState'],
  ['Syntax'],
  ['InvalidModification'],
  ['Namespace'],
  ['InvalidAccess'],
  ['Validation'],
  ['TypeMismatch'],
  ['Security'],
  ['Network'],
  ['Abort'],
  ['URLMismatch', 'URL_MISMATCH'],
  ['QuotaExceeded'],
  ['Timeout'],
  ['InvalidNodeType'],
  ['DataClone'],
];

export class DOMException {
  declare stack?: string;
  readonly #message: string;
  readonly #name: string;

  constructor(message: unknown = '', options: unknown = 'Error') {
    const hasOptions = typeof options === 'object' && options !== null;
    this.#message = `${message}`;
    this.#name = `${hasOptions ? (options as Members).name : options}`;
    Error.captureStackTrace(this, new.target);
    if (hasOptions && 'cause' in options) {
      Object.defineProperty(this, 'cause', { value: options.cause, writable: true, configurable: true });
    }
  }

  get name(): string {
    return this.#name;
  }

  get message(): string {
    return this.#message;
  }

  get code(): number {
    return LEGACY_ERRORS.findIndex(([name]) => `${name}Error` === this.#name) + 1;
  }
}

const { prototype } = DOMException;
Object.setPrototypeOf(prototype, Error.prototype);
Object.defineProperty(prototype, Symbol.toStringTag, { value: 'DOMException', configurable: true });
for (const key of ['name', 'message', 'code']) Object.defineProperty(prototype, key, { enumerable: true });

LEGACY_ERRORS.forEach(([name, constant = name.replace(/\B[A-Z]/g, '_$&').toUpperCase()], index) => {
  for (const holder of [DOMException, prototype]) {
    Object.defineProperty(holder, `${constant}_ERR`, { value: index + 1, enumerable: true });
  }
});
