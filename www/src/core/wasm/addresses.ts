/** Where the module is. The site's build puts the addresses of two parts here: see `scripts/vite/split`. */
import whole from '../../../pkg/tso_games_bg.wasm?url';

export const addresses: { first: string; rest?: string } = { first: whole };
