const EITHER = [false, true];

/** Whatever an app may choose, and the browser that it meets. */
export const CHOICES = {
  session: ['token', 'cookie mode', 'cookie session'],
  profile: EITHER,
  opaque: EITHER,
  worker: EITHER,
  fetch: EITHER,
  onDemand: EITHER,
  lock: EITHER,
  idle: EITHER,
  slowStore: EITHER,
  webLocks: EITHER,
  skipInterceptors: EITHER,
  guestRetry: EITHER,
  initializer: EITHER,
  reload: EITHER,
  oldSession: EITHER,
  loginStep: EITHER,
  stepUp: EITHER,
} as const;

export type SetUp = { [Name in keyof typeof CHOICES]: (typeof CHOICES)[Name][number] };

export const ALL_SET_UPS = (
  Object.entries(CHOICES).reduce<any[]>(
    (partial, [name, values]) =>
      partial.flatMap((setUp) => values.map((value) => ({ ...setUp, [name]: value }))),
    [{}],
  ) as SetUp[]
).filter(
  // A cookie session always has a profile, and neither a token nor a refresh.
  // Only tokens in storage can be taken over from older code.
  ({ session, profile, opaque, worker, oldSession }) =>
    (session !== 'cookie session' || (profile && opaque && !worker)) &&
    (session === 'token' || !oldSession),
);

/** Each two choices of a set-up, beside its kind of session, since that changes what the rest do. */
function pairsIn({ session, ...others }: SetUp) {
  const choices = Object.entries(others).map(String);
  return choices.flatMap((one, index) =>
    choices.slice(index + 1).map((other) => `${session} ${one} ${other}`),
  );
}

/** A short table in which every pair of choices meets, under each kind of session. */
export function everyPair() {
  // An odd stride meets every pair, and keeps the search short.
  const sample = ALL_SET_UPS.filter((_, index) => index % 37 === 0);
  const candidates = sample.map((setUp) => ({ setUp, pairs: pairsIn(setUp) }));
  const missing = new Set(candidates.flatMap(({ pairs }) => pairs));
  const table: SetUp[] = [];
  while (missing.size) {
    const gains = candidates.map(({ pairs }) => pairs.filter((pair) => missing.has(pair)).length);
    const best = candidates[gains.indexOf(Math.max(...gains))];
    table.push(best.setUp);
    best.pairs.forEach((pair) => missing.delete(pair));
  }
  return table;
}

export function nameOf({ session, ...others }: SetUp) {
  return [session, ...Object.keys(others).filter((name) => others[name])].join(', ');
}
