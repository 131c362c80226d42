import load from './tso_games.js';

export * from './tso_games.js';

export default async function init(source = new URL('tso_games_bg.wasm', import.meta.url)) {
  await load({ module_or_path: source });
}
