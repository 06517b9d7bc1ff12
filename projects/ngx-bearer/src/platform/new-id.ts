/** `crypto.randomUUID` is missing on plain-HTTP hosts. */
export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}
