import { defineConfig } from 'vite';

export default defineConfig({
  root: 'www',
  // Relative addresses let the site work under any sub-path of any host.
  base: './',
  build: { outDir: '../dist', emptyOutDir: true, target: 'es2022' },
  // Browsers refuse module workers in a page opened from disk.
  worker: { format: 'iife' },
});
