import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Tab } from './harness';
import { type Servers, allowCors } from './servers';

interface Rules {
  /** The refresh token travels in an HttpOnly cookie. */
  cookie?: boolean;
  /** Without it, a refresh token works once, and a second use revokes the sign-in. */
  reusable?: boolean;
  /** A second use is refused, and revokes nothing. */
  forgiving?: boolean;
  /** How long the reply to a refresh is under way, after the token was spent. */
  refreshMs?: number;
  expiresIn?: number;
}

/** A strict token server that shares no code with the mock. Its logout wants a good access token. */
export class RotatingServer {
  readonly counts = { refreshes: 0, reuses: 0 };
  /** Emits `refresh` when one arrives. */
  readonly arrivals = new EventEmitter();
  /** For the harness. */
  setup = { client: '', apiUrl: '' };
  private readonly accessTokens = new Set<string>();
  private readonly spent = new Set<string>();
  readonly refreshTokens = new Set<string>();

  constructor(readonly rules: Rules) {}

  static async start(servers: Servers, rules: Rules = {}) {
    const api = new RotatingServer(rules);
    const origin = await servers.listen((request, response) => api.answer(request, response));
    api.setup = {
      client: rules.cookie ? 'refresh-cookie' : 'refresh-token',
      apiUrl: `${origin}/api`,
    };
    return api;
  }

  expire() {
    this.accessTokens.clear();
  }

  /** Has a tab start a refresh, and acts once that has reached the server. */
  async interrupt(tab: Tab, act: () => Promise<unknown>) {
    this.expire();
    const arrived = once(this.arrivals, 'refresh');
    await tab.run(({ get }) => void get('/notes'));
    await arrived;
    await act();
  }

  private async answer(request: IncomingMessage, response: ServerResponse) {
    if (allowCors(request, response)) return;
    const body = JSON.parse((await text(request).catch(() => '')) || '{}');
    const token = this.rules.cookie
      ? /refresh=([\w-]+)/.exec(request.headers.cookie ?? '')?.[1]
      : body.refresh_token;
    const isAuthorized = this.accessTokens.has(request.headers.authorization?.slice(7) ?? '');
    const send = (status: number, content: object = {}, headers = {}) =>
      response
        .writeHead(status, { 'Content-Type': 'application/json', ...headers })
        .end(JSON.stringify(content));

    if (request.url === '/api/auth/login') return send(200, ...this.grant());
    if (request.url === '/api/auth/refresh_token') {
      const grant = this.spend(token);
      this.arrivals.emit('refresh');
      await sleep(this.rules.refreshMs ?? 0);
      return grant ? send(200, ...grant) : send(401);
    }
    if (!isAuthorized) return send(401);
    if (request.url === '/api/auth/logout') this.refreshTokens.delete(token);
    return send(200, {}, request.url === '/api/cached' ? { 'Cache-Control': 'max-age=600' } : {});
  }

  private spend(token: string) {
    this.counts.refreshes++;
    if (this.spent.has(token)) {
      this.counts.reuses++;
      if (!this.rules.forgiving) this.refreshTokens.clear();
    }
    if (!this.refreshTokens.has(token)) return undefined;
    if (this.rules.reusable) return this.grant(token);
    this.refreshTokens.delete(token);
    this.spent.add(token);
    return this.grant();
  }

  private grant(refresh: string = randomUUID()): [object, object] {
    const access = randomUUID();
    this.accessTokens.add(access);
    this.refreshTokens.add(refresh);
    const body = {
      access_token: access,
      expires_in: this.rules.expiresIn ?? 600,
      user: { username: 'editor' },
    };
    return this.rules.cookie
      ? [body, { 'Set-Cookie': `refresh=${refresh}; HttpOnly; Path=/api/auth; SameSite=Lax` }]
      : [{ ...body, refresh_token: refresh }, {}];
  }
}
