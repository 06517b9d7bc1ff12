import { request as forward } from 'node:http';
import { OAuth2Server } from 'oauth2-mock-server';
import sirv from 'sirv';
import { Tab, test as base } from '../support/harness';

/** The login app under /shop/. Its origin passes all other paths on to the backend. */
export class Site {
  origin = '';
  backend = '';
  hash = false;

  /** The browser that `setUp` and `open` use. */
  context;
  /** Holds the reply to a request with `?slow`, and any request to /gate. */
  private gate = { reached: () => undefined as void, opened: Promise.resolve() };

  closeGate() {
    let open!: () => void;
    const opened = new Promise<void>((resolve) => (open = resolve));
    const reached = new Promise<void>((resolve) => (this.gate = { reached: resolve, opened }));
    return { reached, open };
  }

  private passGate() {
    this.gate.reached();
    return this.gate.opened;
  }

  listener = (request, response) => {
    if (request.url.startsWith('/shop/')) {
      request.url = request.url.slice('/shop'.length);
      return this.files(request, response);
    }
    if (request.url === '/gate') return this.passGate().then(() => response.end());
    const { method, headers } = request;
    const passed = forward(this.backend + request.url, { method, headers }, async (answer) => {
      if (request.url.endsWith('?slow')) await this.passGate();
      answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    });
    request.pipe(passed.on('error', () => response.destroy()));
  };

  private readonly files = sirv('tmp/login-app/browser', { dev: true, single: true });

  async setUp(setup) {
    this.hash = !!setup.hash;
    await this.context.addInitScript((given) => Object.assign(window, { setup: given }), setup);
  }

  url = (path: string) => `${this.origin}/shop/${this.hash ? '#/' : ''}${path}`;
  open = (path = '') => Tab.open(this.context, this.url(path));
}

export const test = base.extend<{ site: Site; provider: OAuth2Server }>({
  async site({ context, servers }, use) {
    const site = Object.assign(new Site(), { context });
    site.origin = await servers.listen(site.listener);
    await use(site);
  },
  /** An OpenID provider that signs `viewer` in without asking. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  async provider({}, use) {
    const server = new OAuth2Server();
    await server.issuer.keys.generate('RS256');
    await server.start(0, '127.0.0.1');
    server.issuer.url = `http://127.0.0.1:${server.address().port}`;
    const claims = { sub: 'viewer', preferred_username: 'viewer' };
    server.service.on('beforeTokenSigning', ({ payload }) => Object.assign(payload, claims));
    server.service.on('beforeUserinfo', (reply) => (reply.body = claims));
    await use(server);
    await server.stop();
  },
});
