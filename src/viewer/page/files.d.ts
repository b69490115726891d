// Imports that bundle.mjs turns into the address of a file.

declare module "maplibre-gl/dist/maplibre-gl-worker.mjs" {
  const path: string;
  export default path;
}

declare module "*.svg" {
  const path: string;
  export default path;
}
