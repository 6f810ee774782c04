// The tests that need Chromium and pdflatex.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/**/*.viewer.ts'], testTimeout: 60_000, hookTimeout: 60_000 },
});
