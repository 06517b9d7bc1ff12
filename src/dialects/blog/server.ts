import { http } from 'msw';
import { type DialectServer, kindOf, seconds } from '../dialect-server';

const BLOGS = [
  { id: '1', author: 'admin', title: 'Release notes' },
  { id: '2', author: 'editor', title: 'Style guide' },
];
const MESSAGES = {
  login: 'wrong username or password',
  token: 'not signed in',
  right: 'not your post',
  fault: 'server error',
};

export const blog: DialectServer = {
  rules: { lifetimeMs: 300_000 },
  login: {
    path: '/login',
    reply: ({ accessToken }) => Response.json({ code: 200, msg: 'ok', data: accessToken }),
  },
  header: { name: 'token' },
  claims: ({ user, issuedAt }) => ({
    sub: user.username,
    iat: seconds(issuedAt),
    exp: seconds(issuedAt) + 60,
  }),
  refuse: (reason) =>
    Response.json(
      { code: 400, msg: MESSAGES[kindOf(reason)] },
      { status: reason === 'fault' ? 500 : 200 },
    ),
  routes: (server) => [
    http.get(server.url('/blogs'), () => Response.json({ code: 200, msg: 'ok', data: BLOGS })),
    http.put(
      server.url('/blogs/:id'),
      server.protect(({ caller, params }) => {
        const post = BLOGS.find(({ id }) => id === params['id']);
        if (post?.author !== caller.username) server.refuse('permission');
        return Response.json({ code: 200, msg: 'ok', data: post });
      }),
    ),
  ],
};
