import { SourceMap } from 'node:module';
import { readFileSync } from 'node:fs';

const LIBRARY_MAP = 'dist/ngx-bearer/fesm2022/ngx-bearer.mjs.map';

/** The folder of the library that each character of a bundle comes from, if any. */
export function partsOf(code, mapFile) {
  const [bundle, library] = [mapFile, LIBRARY_MAP].map(
    (file) => new SourceMap(JSON.parse(readFileSync(file, 'utf8'))),
  );
  return code.split('\n').flatMap((text, line) =>
    Array.from({ length: text.length + 1 }, (_, column) => {
      let entry = bundle.findEntry(line, column);
      if (entry.originalSource?.endsWith('/ngx-bearer.mjs'))
        entry = library.findEntry(entry.originalLine, entry.originalColumn);
      return /ngx-bearer\/src\/\w+\/([\w-]+)\//.exec(entry.originalSource ?? '')?.[1];
    }),
  );
}
