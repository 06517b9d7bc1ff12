// Compares the built package with the reports in api/. With --update, rewrites them.
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const TYPES = 'tmp/api/types';

// Seen from here the package is a dependency, so one entry point's report leaves out another's types.
cpSync('dist/ngx-bearer', 'tmp/api/node_modules/ngx-bearer', { recursive: true });
cpSync('dist/ngx-bearer/types', TYPES, { recursive: true });
writeFileSync('tmp/api/package.json', '{ "name": "ngx-bearer", "version": "0.0.0" }');

for (const file of readdirSync(TYPES).filter((name) => name.endsWith('.d.ts'))) {
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('tmp/api/package.json'),
    configObject: {
      projectFolder: resolve(),
      mainEntryPointFilePath: resolve(TYPES, file),
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { module: 'preserve', target: 'ES2022', skipLibCheck: true, types: [] },
          files: [resolve(TYPES, file)],
        },
      },
      apiReport: {
        enabled: true,
        reportFolder: resolve('api'),
        reportTempFolder: resolve('tmp/api'),
        reportFileName: file.replace('.d.ts', ''),
      },
      messages: {
        extractorMessageReporting: {
          default: { logLevel: 'none' },
          'ae-forgotten-export': { logLevel: 'error' },
        },
      },
    },
  });
  if (!Extractor.invoke(config, { localBuild: process.argv.includes('--update') }).succeeded) {
    console.error(`The API of ${file} has changed. Review it with: npm run check:api -- --update`);
    process.exitCode = 1;
  }
}
