import { http } from 'msw';
import type { MockProfile } from 'ngx-bearer/msw';
import { type DialectServer, kindOf, seconds } from '../dialect-server';

const BLOGS = [
  { id: '1', author: 'admin', title: 'Release notes' },
  { id: '2', author: 'editor', title: 'Style guide' },
];
const MESSAGES = {
  login: 'wrong username or password',
  token: 'Not logged in',
  right: 'No permission to modify',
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
    userId: user.id,
    username: user.username,
    iat: seconds(issuedAt),
    exp: seconds(issuedAt) + 60,
  }),
  refuse: (reason) =>
    Response.json(
      { code: 400, msg: MESSAGES[kindOf(reason)] },
      { status: reason === 'fault' ? 500 : 200 },
    ),
  routes(server) {
    const ok = (data: unknown): Response => Response.json({ code: 200, msg: 'ok', data });
    const edit = (id: unknown, { username }: MockProfile): Response => {
      const post = BLOGS.find((each) => each.id === `${id}`);
      return post?.author === username ? ok(post) : server.refuse('permission');
    };
    return [
      http.get(server.url('/blogs'), () => ok(BLOGS)),
      http.post(
        server.url('/blog/add'),
        server.protect(() => ok(null)),
      ),
      http.post(
        server.url('/blog/edit'),
        server.protect(async ({ caller, request }) =>
          edit((await request.json().catch(() => null))?.id, caller),
        ),
      ),
      http.put(
        server.url('/blogs/:id'),
        server.protect(({ caller, params }) => edit(params['id'], caller)),
      ),
    ];
  },
};
