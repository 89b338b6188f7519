/** What CommonJS gives a file, for a classic script that expects it. */
import { scriptModule } from './commonjs';

export const mainModule = scriptModule();
export const { exports: mainExports, filename, path: directory } = mainModule;
