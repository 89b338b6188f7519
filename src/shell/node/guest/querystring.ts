/** https://nodejs.org/api/querystring.html: Node's own code, from the package `unenv`. */
import { usePackage } from './packages';

export const querystring = usePackage<Members>('querystring').default;
