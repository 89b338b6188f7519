'use strict';
// Bundles the reports: their command, the process of one run, and the scripts that their pages hold.
const { bundle } = require('./bundles');

const PAGES = ['experiment.tsx', 'size.tsx', 'explain.tsx', 'style.css'];

function bundlePage(file) {
  return bundle(`src/report/pages/${file}`, `dist/pages/${file.replace('.tsx', '.js')}`, {
    platform: 'browser',
    target: 'es2022',
    minify: true,
    legalComments: 'eof',
  });
}

async function buildReports() {
  await Promise.all([
    bundle('src/cli/reports.ts', 'dist/reports.js'),
    bundle('src/report/worker.ts', 'dist/report-worker.js'),
    ...PAGES.map(bundlePage),
  ]);
}

module.exports = { buildReports };
