/** Where the modules are. The site's build adds the first one: see `scripts/vite/modules.ts`. */
import url from '../../../pkg/tso_games_bg.wasm?url';

export interface Address {
  url: string;
  /** The hash by which the browser refuses any other reply. */
  integrity?: string;
}

export const addresses: { first?: Address; whole: Address } = { whole: { url } };
