/** An assembly/ folder, by its path in src/, compiled by build-assembly.js. */
declare module "virtual:compiled/*" {
  /** The WebAssembly module, in base 64. */
  export const binary: string;
  /** The same code as JavaScript. It takes the module's imports, and gives its exports. */
  export function asJavaScript(imports: object): unknown;
}
