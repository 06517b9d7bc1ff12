import { Refused } from './model';

const IV_BYTES = 12;
const TAG_BYTES = 16;

/** AES-GCM in plain base64, so the result has the `+`, `/` and `=` that a JWT never has. */
export async function encrypt(text: string, secret: Uint8Array): Promise<string> {
  const iv = crypto.getRandomValues(new Uint8Array(IV_BYTES));
  const endsEvenly = (IV_BYTES + text.length + TAG_BYTES) % 3 === 0;
  const plain = new TextEncoder().encode(endsEvenly ? `${text} ` : text);
  const cipher = await crypto.subtle.encrypt({ name: 'AES-GCM', iv }, await keyOf(secret), plain);
  return btoa(String.fromCharCode(...iv, ...new Uint8Array(cipher)));
}

export async function decrypt(token: string, secret: Uint8Array): Promise<string> {
  try {
    const bytes = Uint8Array.from(atob(token), (char) => char.charCodeAt(0));
    const algorithm = { name: 'AES-GCM', iv: bytes.slice(0, IV_BYTES) };
    const plain = await crypto.subtle.decrypt(
      algorithm,
      await keyOf(secret),
      bytes.slice(IV_BYTES),
    );
    return new TextDecoder().decode(plain).trim();
  } catch {
    throw new Refused('invalid');
  }
}

function keyOf(secret: Uint8Array): Promise<CryptoKey> {
  return crypto.subtle.importKey('raw', secret.slice(), 'AES-GCM', false, ['encrypt', 'decrypt']);
}
