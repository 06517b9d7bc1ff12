import type { Reply, Wire } from '../contract/auth-contract';
import { isObject } from '../contract/parse-body';
import { readClaims } from '../token/read-claims';

// Dev mode only. What it prints holds the names of fields, and never a value.

type Path = readonly string[];

interface Field {
  path: Path;
  value: Wire;
  /** The last key, and the last two, in lower case and without separators. */
  name: string;
  nameInParent: string;
}

const MAX_FIELDS = 5000;
const NOT_ACCESS = /refresh|renew|idtoken|csrf|xsrf|type|name$|expir|captcha|mfa|challenge|reset/;

/** The lines of a contract that would read this reply, or nothing if it seems to hold no token. */
export function suggestContract(reply: Reply): string {
  const fields = fieldsOf(reply.body);
  const access = accessTokenIn(fields);
  const header = reply.headers
    .keys()
    .find((name) => /authorization|token|jwt/i.test(name) && !NOT_ACCESS.test(name.toLowerCase()));
  if (!access && !header) return '';

  const token = access ? dotted('body', access.path) : `headers.get(${quoted(header ?? '')})`;
  const isThere = access ? optional('body', access.path) : token;
  // What lies beside the token is there whenever the token is.
  const known = access?.path.slice(0, -1) ?? [];
  const read = ({ path }: Field): string =>
    access && path.slice(0, -1).every((key, index) => key === known[index])
      ? dotted('body', path)
      : optional('body', path);

  const refresh = fields.find(
    (field) =>
      isTokenLike(field) &&
      /refresh|renew/.test(field.nameInParent) &&
      !/expir|type/.test(field.name),
  );
  const lifetime = fields.find(isLifetime);
  const tokens = [
    `accessToken: ${access ? token : `${token} ?? ''`}`,
    refresh && `refreshToken: ${read(refresh)}`,
    lifetime && `expiresIn: ${read(lifetime)}${unitOf(lifetime)}`,
  ].filter(Boolean);

  const claims = fieldsOf(readClaims(access?.value ?? reply.headers.get(header ?? '')));
  const lines = [
    `readTokens: ({ ${access ? 'body' : 'body, headers'} }) => (${isThere} ? { ${tokens.join(', ')} } : null),`,
    identityLine(fields, claims),
  ];
  return `\nTry this in provideAuth:\n\ncontract: {\n${lines
    .filter(Boolean)
    .map((line) => `  ${line}\n`)
    .join('')}}`;
}

function identityLine(fields: Field[], claims: Field[]): string {
  const user = fields.find(
    ({ name, value }) =>
      isObject(value) && /^(user|userinfo|account|person|profile|member)$/.test(name),
  );
  const rights = (name: RegExp): string | undefined => {
    const isRights = (field: Field): boolean =>
      name.test(field.name) && (Array.isArray(field.value) || typeof field.value === 'string');
    const [inClaims, inBody] = [claims.find(isRights), fields.find(isRights)];
    if (inClaims) return namesFrom('claims', inClaims);
    return inBody && namesFrom('login', inBody);
  };
  const roles = rights(/role(s|list|names?|codes?|keys?)?$|authorities$|^groups$/);
  const permissions = rights(/(permissions?(list)?|perms|privileges|scopes?)$/);
  if (!user && !roles && !permissions) return '';
  const parts = [
    `user: ${user ? `${optional('login', user.path)} ?? ` : ''}claims`,
    roles && `roles: ${roles}`,
    permissions && `permissions: ${permissions}`,
  ].filter(Boolean);
  const sources = parts.some((part) => part?.includes(': login')) ? 'claims, login' : 'claims';
  return `readIdentity: ({ ${sources} }) => ({ ${parts.join(', ')} }),`;
}

function namesFrom(root: 'claims' | 'login', { path, name, value }: Field): string {
  // The type of the claims has an index signature, which strict projects must read in brackets.
  const source =
    root === 'claims'
      ? optional(`claims?.[${quoted(path[0])}]`, path.slice(1))
      : optional(root, path);
  // A singular field holds one name, which may have a space in it.
  if (typeof value === 'string') return /(s|list|scope)$/.test(name) ? source : `[${source}]`;
  const keys = isObject(value[0]) ? Object.keys(value[0]) : [];
  const key = keys.find((each) => /name|code|key|authority|slug/i.test(each));
  return key ? `${source}?.map((each: any) => ${dotted('each', [key])})` : source;
}

function accessTokenIn(fields: Field[]): Field | undefined {
  const candidates = fields.filter(isTokenLike);
  const likely = candidates.filter(
    ({ name, nameInParent }) => !NOT_ACCESS.test(name) && !/^(refresh|renew)/.test(nameInParent),
  );
  return (
    likely.find(
      ({ nameInParent }) =>
        /access/.test(nameInParent) && /token|jwt|access$|value/.test(nameInParent),
    ) ??
    likely.find(({ value }) => readClaims(value)) ??
    likely.find(({ name }) =>
      /token|jwt|bearer|authorization|ticket|^(api)?key$|^sessionid$/.test(name),
    ) ??
    likely.find(({ nameInParent }) => /(token|jwt)value$/.test(nameInParent)) ??
    candidates.find(({ name }) => name === 'idtoken') ??
    likely.find(({ name, value }) => /^(data|result|)$/.test(name) && value.length >= 16)
  );
}

function isTokenLike({ value }: Field): boolean {
  return typeof value === 'string' && /^(bearer )?[\w.+/=|:~-]+$/i.test(value);
}

function isLifetime({ name, nameInParent, value }: Field): boolean {
  const isTime = typeof value === 'number' || (typeof value === 'string' && /\d/.test(value));
  return (
    isTime &&
    /expir|^exp$|ttl|lifetime|validfor|validuntil|timeout/.test(name) &&
    !/refresh|password/.test(nameInParent)
  );
}

/** Time stamps need no unit: the library knows them by their size. */
function unitOf({ name, value }: Field): string {
  if (!(Number(value) < 1e11)) return '';
  if (/(ms|millis(econds)?)$/.test(name)) return ' / 1000';
  if (/min(ute)?s$/.test(name)) return ' * 60';
  return /hours$/.test(name) ? ' * 3600' : '';
}

/** The body and all that is in it, the shallowest first. Of a list, only the first item is entered. */
function fieldsOf(body: Wire): Field[] {
  const plain = (keys: Path): string =>
    keys
      .join('')
      .toLowerCase()
      .replace(/[^a-z]/g, '');
  const fields: Field[] = [{ path: [], value: body, name: '', nameInParent: '' }];
  for (const { path: parent, value: holder } of fields) {
    if (!isObject(holder)) continue;
    const entries = Object.entries(Array.isArray(holder) ? holder.slice(0, 1) : holder);
    for (const [key, value] of entries.slice(0, Math.max(MAX_FIELDS - fields.length, 0))) {
      const path = [...parent, key];
      const name = Array.isArray(holder) ? '0' : plain([key]);
      fields.push({ path, value, name, nameInParent: plain(path.slice(-2)) });
    }
  }
  return fields;
}

function dotted(root: string, path: Path): string {
  return root + path.map((key) => (isIdentifier(key) ? `.${key}` : `[${quoted(key)}]`)).join('');
}

function optional(root: string, path: Path): string {
  return root + path.map((key) => (isIdentifier(key) ? `?.${key}` : `?.[${quoted(key)}]`)).join('');
}

function isIdentifier(key: string): boolean {
  return /^[a-z_$][\w$]*$/i.test(key);
}

function quoted(key: string): string {
  return /^\d{1,9}$/.test(key)
    ? key
    : `'${JSON.stringify(key).slice(1, -1).replaceAll("'", "\\'")}'`;
}
