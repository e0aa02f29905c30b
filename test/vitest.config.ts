import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // Limits for a hang, not measures of speed.
    testTimeout: 300_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: process.platform === "win32" ? 60_000 : 15_000, interval: 15 } },
    maxWorkers: 2,
  },
});
