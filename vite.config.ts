import { defineConfig } from 'vite';
import { twoModules } from './scripts/vite/modules.ts';
import { moreNotices } from './scripts/vite/notices.ts';
import { sitePolicy } from './scripts/vite/policy.ts';
import { singleFile } from './scripts/vite/single-file.ts';
import { subsetFonts } from './scripts/vite/subset-fonts.ts';

const licenseFile = 'licenses.txt';

export default defineConfig(({ mode }) => ({
  root: 'www',
  // Relative addresses let the site work under any sub-path of any host.
  base: './',
  envPrefix: 'TSO_BASE_URL',
  plugins:
    mode === 'single-file'
      ? [singleFile(licenseFile)]
      : [sitePolicy(), twoModules(), subsetFonts(), moreNotices(licenseFile)],
  build: {
    outDir: '../dist',
    emptyOutDir: true,
    target: 'es2022',
    license: mode !== 'single-file' && { fileName: licenseFile },
    reportCompressedSize: false,
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
  // Browsers refuse module workers in a page opened from disk.
  worker: { format: 'iife', plugins: () => (mode === 'single-file' ? [] : [twoModules()]) },
}));
