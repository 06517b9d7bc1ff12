import { type AuthRequest, type Tokens, isObject } from '../../core';

const MASK = '•••';
const JWT = /eyJ[\w-]*(\.[\w-]*){2,4}/g;
const SECRET_KEY = /token|jwt|bearer|secret|pass|pwd|api_?key|^(access|refresh)$/i;
/** The fields of a login that say who is asking. Any other may be a password. */
const NAME_KEY = /^(user_?(name)?|e?mail|login|name|grant_type|client_id|scope)$/i;
/** A link from an email has its token in the path. */
const LONG_SEGMENT = /(?<=\/)[\w%=-]{32,}/g;
const USER_INFO = /(?<=\/\/)[^/]*@/;
const MAX_TOKENS = 50;
const MIN_LINK_VALUE = 6;

/** Masks the tokens that this page has held, and whatever looks like one. */
export class Secrets {
  /** Each token with its spellings, newest first. They are made once, since every request is masked. */
  #tokens = new Map<string, string[]>();

  remember({ accessToken, refreshToken }: Tokens): void {
    const newest = new Set([accessToken, refreshToken ?? '', ...this.#tokens.keys()]);
    const kept = [...newest].slice(0, MAX_TOKENS);
    this.#tokens = new Map(
      kept.map((token) => [token, this.#tokens.get(token) ?? spellingsOf(token)]),
    );
  }

  /** A shorter value, such as an id, would mask parts of every text. */
  rememberLinkValue(value: string): void {
    if (value.length >= MIN_LINK_VALUE) this.remember({ accessToken: value });
  }

  mask(text: string, more: readonly string[] = []): string {
    // The longest first, since a part of one secret may be another.
    return [...this.#tokens.values(), ...more.map(spellingsOf)]
      .flat()
      .sort((a, b) => b.length - a.length)
      .reduce((masked, secret) => masked.replaceAll(secret, MASK), text)
      .replace(JWT, MASK);
  }

  maskPath(path: string): string {
    return this.mask(path).replace(USER_INFO, '').replace(LONG_SEGMENT, MASK);
  }

  toJson(value: unknown): string {
    const masked = (key: string, field: unknown): unknown =>
      SECRET_KEY.test(key) && field && field !== true ? MASK : field;
    return this.mask(JSON.stringify(value ?? null, masked, 2));
  }
}

/** What an auth call sends that a server's message must not give away. */
export function credentialsIn({ body, form, params, headers }: AuthRequest): string[] {
  return secretsIn([body, form, params, headers]);
}

function secretsIn(value: unknown): string[] {
  if (typeof value === 'string' || typeof value === 'number') return [`${value}`];
  if (!isObject(value)) return [];
  const fields = value instanceof FormData ? entriesOf(value) : Object.entries(value);
  return fields.flatMap(([key, field]) =>
    NAME_KEY.test(key) && !isObject(field) ? [] : secretsIn(field),
  );
}

function entriesOf(form: FormData): [string, unknown][] {
  const entries: [string, unknown][] = [];
  form.forEach((value, key) => entries.push([key, value]));
  return entries;
}

/** A secret as it is, in a URL and in JSON. */
function spellingsOf(secret: string): string[] {
  return secret ? [secret, percentEncoded(secret), JSON.stringify(secret).slice(1, -1)] : [];
}

/** Unlike `encodeURIComponent`, this takes any string. */
function percentEncoded(text: string): string {
  return `${new URLSearchParams({ '': text })}`.slice(1).replaceAll('+', '%20');
}
