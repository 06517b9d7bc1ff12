import { http } from 'msw';
import { type DialectServer, kindOf, seconds } from '../dialect-server';

const PEOPLE = ['admin', 'editor', 'viewer'].map((userName, index) => ({
  id: index + 1,
  userName,
}));

const found = (data: unknown): Response =>
  Response.json({ code: data ? 0 : -1, data: data ?? null });

export const mso: DialectServer = {
  rules: { lifetimeMs: 1_800_000 },
  login: {
    path: '/movies/person/exsit',
    encoding: 'form',
    read: (fields) => ({ username: fields['userName'], password: fields['passWord'] }),
    reply: ({ accessToken, expiresIn, user }) =>
      found({
        person: { id: user.id, userName: user.username },
        accessToken: { access_token: accessToken, token_type: 'bearer', expires_in: expiresIn },
      }),
  },
  header: { name: 'Authorization', scheme: 'mso' },
  claims: ({ user, issuedAt, expiresAt }) => ({
    unique_name: user.username,
    iss: 'mso',
    aud: 'movies',
    nbf: seconds(issuedAt),
    exp: seconds(expiresAt),
  }),
  refuse(reason) {
    if (kindOf(reason) === 'login') return found(null);
    return new Response(null, {
      status: reason === 'fault' ? 500 : 200,
    });
  },
  routes: (server) => [
    http.get(
      server.url('/movies/person/list'),
      server.protect(() => found(PEOPLE)),
    ),
    http.get(
      server.url('/movies/person/item'),
      server.protect(({ request }) =>
        found(PEOPLE.find(({ id }) => `${id}` === new URL(request.url).searchParams.get('id'))),
      ),
    ),
  ],
};
