/** Received at 1,000 s, and good for 100 s. */
export const T = 1_000_000;
export const session = (more = {}): any => ({
  id: 'one',
  revision: 'first',
  tokens: { accessToken: 'a1', refreshToken: 'r1' },
  receivedAt: T,
  expiresAt: T + 100_000,
  remember: true,
  ...more,
});
export const refreshLasting = (seconds: number) => ({
  tokens: { accessToken: 'a1', refreshToken: 'r1', refreshExpiresIn: seconds },
});
