export const LOGIN = '/auth/login';
export const REFRESH = '/auth/refresh_token';
export const LOGOUT = '/auth/logout';

export function jwt(claims: object) {
  const bytes = String.fromCharCode(...new TextEncoder().encode(JSON.stringify(claims)));
  return `e30.${btoa(bytes).replace(/\+/g, '-').replace(/\//g, '_').replace(/=/g, '')}.c2ln`;
}

/** A standard reply in refresh-token mode, with the tokens `a<n>` and `r<n>`. */
export function grant(n: number, more: object = {}) {
  return {
    access_token: `a${n}`,
    refresh_token: `r${n}`,
    expires_in: 100,
    user: { name: 'editor', roles: ['editor'] },
    ...more,
  };
}

export function plainGrant(n: number, more: object = {}) {
  return grant(n, { refresh_token: undefined, ...more });
}
