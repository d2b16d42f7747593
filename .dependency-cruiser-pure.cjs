// The pure folders, followed through every import that runs. Imports of types are left out, since they do nothing.
module.exports = {
  forbidden: [
    {
      name: 'pure-code-does-no-io',
      severity: 'error',
      from: {},
      to: { dependencyTypes: ['core'], pathNot: '^(path|crypto)$' },
    },
    {
      name: 'pure-code-uses-pure-packages',
      severity: 'error',
      from: {},
      to: { path: 'node_modules/', pathNot: 'node_modules/(zod|color-name|fastest-levenshtein|entities|yaml)/' },
    },
  ],
  options: { ...require('./.dependency-cruiser.cjs').options, tsPreCompilationDeps: false },
};
