/** `WebAssembly`, from the package `polywasm`, which translates a module into JavaScript for Lazuli to compile. */
import { usePackage } from '../packages';

export const { WebAssembly } = usePackage<Members>('polywasm');
