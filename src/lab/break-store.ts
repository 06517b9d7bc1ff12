/** Makes IndexedDB fail for a while, for the library's database alone. The mock server has another. */
export function breakStore(forMs: number): void {
  const until = Date.now() + forMs;
  indexedDB.open = (name, version) => {
    if (name === 'ngx-bearer' && Date.now() < until) {
      throw new DOMException('The connection to the database was lost.', 'UnknownError');
    }
    return IDBFactory.prototype.open.call(indexedDB, name, version);
  };
}
