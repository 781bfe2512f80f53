/** page/main.ts and page/styles/, bundled by build-assets.js. */
declare module "virtual:page-assets" {
  export const script: string;
  export const style: string;
}
