// The order of the core's folders, the engines' entry files, and no import loops. `npm run lint` checks them.
const LAYERS = ['project', 'operations', 'engines', 'generators', 'image', 'numeric', 'runtime'];

const error = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

export default {
  forbidden: [
    ...LAYERS.slice(1).map((layer, above) =>
      error(
        'layer-order',
        'A folder of the core imports only from those below it.',
        { path: `^src-core/${layer}/` },
        { path: `^src-core/(${LAYERS.slice(0, above + 1).join('|')})/` },
      ),
    ),
    error(
      'entry-file',
      'An engine or a generator uses another only through its index.ts.',
      { path: '^src-core/(engines|generators)/([^/]+)' },
      { path: '^src-core/$1/[^/]+/', pathNot: ['^src-core/$1/$2/', '^src-core/$1/[^/]+/index\\.ts$'] },
    ),
    error('import-loop', 'No files import each other in a loop, not even for types.', {}, { circular: true }),
    error(
      'no-layer',
      'Each file of the core lies in one of its layers.',
      {},
      { path: '^src-core/', pathNot: `^src-core/(${LAYERS.join('|')})/` },
    ),
  ],
  options: {
    includeOnly: '^src-',
    exclude: '\\.generated\\.ts$',
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { extensions: ['.ts', '.vue', '.js'], conditionNames: ['import', 'default'] },
  },
};
