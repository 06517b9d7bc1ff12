/** One name, or any, all or none of several. A bare array is ambiguous, so it is no rule. */
export type Rule<Name extends string = string> =
  Name | { anyOf: readonly Name[] } | { allOf: readonly Name[] } | { noneOf: readonly Name[] };

type Lists = Partial<Record<'anyOf' | 'allOf' | 'noneOf', readonly string[]>>;

/**
 * Whether a user's names meet a rule. An empty list denies: it is most likely a mistake.
 *
 * @param isComplete - Whether all of the user's names are known. If not, none can be ruled out.
 */
export function satisfies(
  rule: Rule,
  has: (wanted: string) => boolean,
  isComplete: boolean,
): boolean {
  if (typeof rule === 'string') return has(rule);
  const { anyOf, allOf, noneOf }: Lists = rule ?? {};
  const list = anyOf ?? allOf ?? noneOf;
  if (ngDevMode && !Array.isArray(list)) throw new TypeError(describeMistake(rule));
  if (!list?.length || (noneOf && (!isComplete || noneOf.some(has)))) return false;
  return (anyOf?.some(has) ?? true) && (allOf?.every(has) ?? true);
}

function describeMistake(rule: unknown): string {
  const given = JSON.stringify(rule);
  return Array.isArray(rule)
    ? `ngx-bearer: a list is no rule. Write { anyOf: ${given} } or { allOf: ${given} }.`
    : `ngx-bearer: ${given} is no rule. Write 'name', { anyOf: [...] }, { allOf: [...] } or { noneOf: [...] }.`;
}
