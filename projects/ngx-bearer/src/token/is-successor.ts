import { timeClaim } from './lifetime';
import { readClaims } from './read-claims';

/** False if a JWT shows that it is another user's, or older than the token that it would replace. */
export function isSuccessor(token: string, current: string): boolean {
  const [owner, currentOwner] = [token, current].map((each) => readClaims(each)?.['sub']);
  const isOlderBy = (claim: 'iat' | 'exp'): number =>
    timeClaim(current, claim) - timeClaim(token, claim);
  const isAnothers = owner && currentOwner && `${owner}` !== `${currentOwner}`;
  return !isAnothers && !((isOlderBy('iat') || isOlderBy('exp')) > 0);
}
