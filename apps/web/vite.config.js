export default {
  logLevel: 'warn',
  build: {
    outDir: '../../dist/apps/web',
    emptyOutDir: true,
    // The content security policy allows nothing inline.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1200,
    reportCompressedSize: false,
    // Libraries mark modules "use client" for server rendering, which the console does not use.
    rolldownOptions: {
      onLog: (level, log, report) => log.code === 'MODULE_LEVEL_DIRECTIVE' || report(level, log),
    },
    license: { fileName: 'licenses.md' },
  },
};
