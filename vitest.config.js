import { defineConfig } from "vitest/config";
import { vitePageAssets } from "./src/report/html/build-assets.js";

const minutes = (count) => count * 60_000;
const project = (name, include, exclude, timeout) => ({
  plugins: [vitePageAssets],
  test: { name, include, exclude, testTimeout: timeout, hookTimeout: timeout },
});

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      project("unit", ["test/**/*.test.js"], ["test/real/**", "test/slow/**"], minutes(1)),
      project("real", ["test/real/**/*.test.js"], [], minutes(8)),
      project("slow", ["test/slow/**/*.test.js"], [], minutes(20)),
    ],
  },
});
