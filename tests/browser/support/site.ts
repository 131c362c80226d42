import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';

export const dist = fileURLToPath(new URL('../../../dist/', import.meta.url));

/** The site is served below the root, so that an absolute address in it fails the tests. */
const subPath = '/some/where/';

export interface Site {
  url: string;
  close: () => void;
}

/** Serves the built site on a free loopback port. */
export async function serveSite(): Promise<Site> {
  if (!existsSync(`${dist}index.html`)) throw new Error('There is no dist/: run ./build.sh first.');
  const files = sirv(dist, { dev: true });
  const server = createServer((request, response) => {
    if (request.url?.startsWith(subPath)) {
      request.url = request.url.slice(subPath.length - 1);
      files(request, response);
    } else {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return {
    url: `http://127.0.0.1:${port}${subPath}`,
    close() {
      server.close().closeAllConnections();
    },
  };
}
