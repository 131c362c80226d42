/** The bindings of the module that is loaded first. The site's build puts the small one's here. */
export * as first from '../../../pkg/tso_games.js';
