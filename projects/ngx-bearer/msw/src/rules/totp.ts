// RFC 6238, as authenticator apps have it: SHA-1, six digits and 30 seconds.

const BASE32 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
const PERIOD_MS = 30_000;

export function randomBase32(length: number): string {
  return Array.from(
    crypto.getRandomValues(new Uint8Array(length)),
    (byte) => BASE32[byte % 32],
  ).join('');
}

/** The codes before and after the current one count too. */
export async function isTotpCode(key: string, code: unknown): Promise<boolean> {
  const near = [-PERIOD_MS, 0, PERIOD_MS].map((offset) => totpCode(key, Date.now() + offset));
  return (await Promise.all(near)).includes(`${code}`);
}

/** The code that an authenticator app shows for a key in base 32. */
export async function totpCode(key: string, at = Date.now()): Promise<string> {
  const bits = [...key]
    .map((letter) => BASE32.indexOf(letter).toString(2).padStart(5, '0'))
    .join('');
  const bytes = Uint8Array.from(bits.match(/.{8}/g) ?? [], (byte) => parseInt(byte, 2));
  const hmac = await crypto.subtle.importKey('raw', bytes, { name: 'HMAC', hash: 'SHA-1' }, false, [
    'sign',
  ]);
  const counter = new DataView(new ArrayBuffer(8));
  counter.setBigUint64(0, BigInt(Math.floor(at / PERIOD_MS)));
  const digest = new DataView(await crypto.subtle.sign('HMAC', hmac, counter));
  const number = digest.getUint32(digest.getUint8(19) % 16) % 2 ** 31;
  return `${number % 1e6}`.padStart(6, '0');
}
