import { defineConfig } from '@playwright/test';
import { chromiumOptions } from './tests/browser/support/browsers.ts';

export default defineConfig({
  testDir: 'tests/browser',
  forbidOnly: process.env.CI !== undefined,
  workers: 2,
  reporter: 'list',
  timeout: 60_000,
  expect: { timeout: 15_000 },
  use: {
    viewport: { width: 1366, height: 768 },
    actionTimeout: 20_000,
    screenshot: 'only-on-failure',
    launchOptions: chromiumOptions(),
  },
  projects: [
    { name: 'tests', testMatch: '*.spec.ts', fullyParallel: true },
    { name: 'benchmarks', testMatch: '*.bench.ts', timeout: 600_000, workers: 1 },
  ],
});
