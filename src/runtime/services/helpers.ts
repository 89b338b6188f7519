/** What the services that wrap Node's own built-ins have in common. */
import { ServiceError, type ServiceCall, type Services } from './service';

interface LocaleSettings<Options> {
  locales?: string | string[];
  options?: Options;
}

/** The `locales` and `options` arguments of a method, which the library passes as JSON. */
export function parseLocaleSettings<Options>(settings: string): LocaleSettings<Options> {
  return JSON.parse(settings) as LocaleSettings<Options>;
}

/** Turns what V8 throws for a bad pattern, form or locale, or for a result that is too large, into the guest's error. */
export function raisingGuestErrors(services: Services): Services {
  const guard = (service: Services[string]) => (call: ServiceCall) => {
    try {
      return service(call);
    } catch (error) {
      const isGuestError = error instanceof SyntaxError || error instanceof RangeError || error instanceof TypeError;
      throw isGuestError ? new ServiceError(error.name, error.message) : error;
    }
  };
  return Object.fromEntries(Object.entries(services).map(([name, service]) => [name, guard(service)]));
}

/** Adds to a cache, which drops its oldest quarter when it is full: V8 finds the oldest key by passing all deleted ones. */
export function remember<K, V>(cache: Map<K, V>, limit: number, key: K, value: V): V {
  if (cache.size >= limit) {
    for (const oldest of [...cache.keys()].slice(0, limit / 4)) cache.delete(oldest);
  }
  cache.set(key, value);
  return value;
}
