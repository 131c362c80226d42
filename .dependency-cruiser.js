/** The page's layers, as docs/architecture.md gives them. Each imports only those before it. */
const LAYERS = ['core', 'drawing', 'views', 'shell'];

const inside = (...layers) => `^www/src/(${layers.join('|')})/`;

const rules = [
  ...LAYERS.map((layer, index) => ({
    name: `${layer}-imports-a-later-layer`,
    from: { path: inside(layer) },
    to: { path: '^www/src/', pathNot: inside(...LAYERS.slice(0, index + 1)) },
  })),
  {
    name: 'view-imports-another-view',
    from: { path: '^www/src/views/([^/]+)/' },
    to: { path: inside('views'), pathNot: '^www/src/views/$1/' },
  },
  { name: 'circle-of-files', from: {}, to: { circular: true } },
  { name: 'circle-of-folders', scope: 'folder', from: {}, to: { circular: true } },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  options: { includeOnly: '^www/src/', tsPreCompilationDeps: true },
};
