const { transpileModule } = require('typescript');
const { digest, installedText } = require('./support/texts.cjs');

const compilerOptions = { target: 'es5', module: 'commonjs', sourceMap: true };
const { outputText, sourceMapText } = transpileModule(installedText('ajv/lib/core.ts'), { compilerOptions });
console.log(digest(outputText), digest(sourceMapText));
