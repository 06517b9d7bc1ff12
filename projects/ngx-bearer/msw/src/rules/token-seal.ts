import { EncryptJWT, type JWTPayload, SignJWT, compactDecrypt, compactVerify } from 'jose';
import { Refused } from './model';

/**
 * Signs or encrypts the claims. The token's id goes in the protected header, since a dialect's
 * claims may have no room for one.
 */
export function seal(
  id: string,
  claims: JWTPayload,
  secret: Uint8Array,
  opaque = false,
): Promise<string> {
  return opaque
    ? new EncryptJWT(claims).setProtectedHeader({ alg: 'dir', enc: 'A256GCM', id }).encrypt(secret)
    : new SignJWT(claims).setProtectedHeader({ alg: 'HS256', typ: 'JWT', id }).sign(secret);
}

/** The id of a token that this server made and nobody has changed. */
export async function unseal(
  token: string | null | undefined,
  secret: Uint8Array,
  opaque = false,
): Promise<string> {
  if (!token) throw new Refused('missing');
  try {
    const { protectedHeader } = await (opaque
      ? compactDecrypt(token, secret)
      : compactVerify(token, secret, { algorithms: ['HS256'] }));
    return String(protectedHeader['id']);
  } catch {
    throw new Refused('invalid');
  }
}

export async function hash(text: string): Promise<string> {
  return new Uint8Array(
    await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text)),
  ).join();
}
