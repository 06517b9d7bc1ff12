/** One name, any of several, or all of several. A bare array is ambiguous, so it is no rule. */
export type Rule = string | { anyOf: readonly string[] } | { allOf: readonly string[] };

/** Whether the held names meet a rule. An empty list denies: it is most likely a mistake. */
export function satisfies(
  rule: Rule,
  held: readonly string[],
  grants: (held: string, wanted: string) => boolean,
): boolean {
  const has = (wanted: string): boolean => held.some((name) => grants(name, wanted));
  if (typeof rule === 'string') return has(rule);

  const { anyOf, allOf }: { anyOf?: readonly string[]; allOf?: readonly string[] } = rule ?? {};
  if (ngDevMode && !Array.isArray(anyOf ?? allOf)) {
    throw new TypeError("ngx-bearer: a rule is 'name', { anyOf: [...] } or { allOf: [...] }.");
  }
  return !!(anyOf ?? allOf)?.length && (anyOf?.some(has) ?? true) && (allOf?.every(has) ?? true);
}
