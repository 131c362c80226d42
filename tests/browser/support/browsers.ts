import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const finder = fileURLToPath(new URL('../../../scripts/find-browser.sh', import.meta.url));

/** The browser installed on this machine: the tests download none of their own. */
export function findBrowser(name: 'chromium' | 'firefox'): string {
  return execFileSync(finder, [name], { encoding: 'utf8' }).trim();
}

export function chromiumOptions(): { executablePath: string; args: string[] } {
  return { executablePath: findBrowser('chromium'), args: ['--disable-gpu', '--disable-quic'] };
}
