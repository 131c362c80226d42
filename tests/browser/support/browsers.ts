import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { LaunchOptions } from 'puppeteer-core';

const finder = fileURLToPath(new URL('../../../scripts/find-browser.sh', import.meta.url));

/** The browser installed on this machine: the tests download none of their own. */
function findBrowser(name: 'chromium' | 'firefox'): string {
  return execFileSync(finder, [name], { encoding: 'utf8' }).trim();
}

/** Chromium that looks up no host, so that its own services stay quiet. */
export function chromiumOptions(): { executablePath: string; args: string[] } {
  return {
    executablePath: findBrowser('chromium'),
    args: [
      '--disable-gpu',
      '--disable-quic',
      // Text is then as wide as it is on a desktop.
      '--font-render-hinting=none',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  };
}

/**
 * Stock Firefox, for Puppeteer, since Playwright drives only a patched one. Its proxy is the test's
 * own server, which passes nothing on.
 */
export function firefoxOptions(site: string): LaunchOptions {
  const { hostname, port } = new URL(site);
  return {
    browser: 'firefox',
    executablePath: findBrowser('firefox'),
    defaultViewport: { width: 1024, height: 768 },
    extraPrefsFirefox: {
      'network.proxy.type': 1,
      'network.proxy.http': hostname,
      'network.proxy.http_port': Number(port),
      'network.proxy.ssl': hostname,
      'network.proxy.ssl_port': Number(port),
      'network.proxy.allow_bypass': false,
      'network.proxy.failover_direct': false,
      'network.dns.disabled': true,
    },
  };
}
