/** https://nodejs.org/api/punycode.html: the package that Node itself includes. */
import { usePackage } from './packages';

export const punycode = usePackage<Members>('punycode');
