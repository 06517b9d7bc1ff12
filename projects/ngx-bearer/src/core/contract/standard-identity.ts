import type { Identity, IdentitySources, Wire } from './auth-contract';
import { isObject } from './parse-body';

/** ASP.NET names the claim with a URI that ends in `/claims/role`. */
const ONE_ROLE = /(^|\/claims\/)role$/i;
const OF_A_USER = /^(id|user_?name|email)$/i;
const OF_A_TOKEN = /token|jwt|expir|^type$/i;

/** The standard contract's `readIdentity`. */
export function standardIdentity({ claims, login, profile }: IdentitySources): Identity {
  const user = profile ?? login?.user ?? login?.data?.user ?? flatUser(login, claims) ?? claims;
  const sources = [
    profile,
    profile?.user,
    profile?.data?.user,
    profile?.data,
    claims,
    user,
    login?.user,
    login?.data?.user,
    login,
    login?.data,
  ];
  const field = (name: RegExp): Wire => fieldOf(name, ...sources.filter(isObject));
  const role = field(ONE_ROLE);
  return {
    user,
    roles:
      field(/^roles$/i) ??
      // "Super Admin" is one role, and no grant of "Admin".
      (typeof role === 'string' ? role.split(',').map((name) => name.trim()) : role) ??
      field(/^authorities$/i),
    permissions: field(/^permissions$/i),
  };
}

/** The user of a reply that has the user's fields beside the tokens. */
function flatUser(login: Wire, claims: Wire): object | undefined {
  const body = [login, login?.data].find((each) => isObject(each) && fieldOf(OF_A_USER, each));
  const fields = Object.entries(body ?? {}).filter(([key]) => !OF_A_TOKEN.test(key));
  return body && { ...claims, ...Object.fromEntries(fields) };
}

/**
 * The value of the first field whose name matches. Of several sources, the first that has the
 * field decides, even if its value is `null`.
 */
export function fieldOf(name: RegExp, ...sources: Wire[]): Wire {
  for (const source of sources) {
    const key = Object.keys(source ?? {}).find((each) => name.test(each));
    if (key) return source[key];
  }
  return undefined;
}
