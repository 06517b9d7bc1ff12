import { type HttpHandler, type PathParams, http } from 'msw';
import { type MockControls, createControls, duration } from './controls';
import { Accounts, demoUsers } from './rules/accounts';
import { Authority } from './rules/authority';
import { Factors } from './rules/factors';
import {
  Declined,
  type MockAccess,
  type MockCall,
  type MockLinks,
  type MockMail,
  type MockLogEntry,
  type MockProfile,
  type MockRefusal,
  type MockUser,
  Refused,
} from './rules/model';
import { Registrar } from './rules/registrar';
import { CodeWanted } from './rules/second-factor';
import { inIndexedDb, inMemory } from './rules/state-store';
import { accountRoutes, declinedReply } from './wire/account-routes';
import { headerJar, simulatedJar } from './wire/cookie-jar';
import { CsrfGuard } from './wire/csrf-guard';
import type { MockDialect } from './wire/dialect';
import { Endpoints } from './wire/endpoints';
import { type MockMode, standardDialect } from './wire/standard-dialect';

/** The options of `createMockAuthServer`. */
export interface MockServerOptions {
  apiUrl: string;
  /** Default: `demoUsers`. */
  users?: readonly MockUser[];
  /** A mode of the standard contract. Default: `'plain'`. */
  mode?: MockMode;
  /** Another backend's wire format, in place of `mode`. */
  dialect?: MockDialect;
  /** Default: the dialect's, else 1,800,000. */
  lifetimeMs?: number;
  /** Default: 0. */
  latencyMs?: number;
  /** Default: `'persistent'` in a browser, where all tabs share it; `'memory'` in Node. */
  storage?: 'persistent' | 'memory';
  /** Keeps two servers on one origin apart. Default: `apiUrl`. */
  storageKey?: string;
  /** How many calls the log keeps. Default: 500. */
  logSize?: number;
  /** Default: `account/confirm-email` and `account/reset-password`, under the page's base. */
  links?: Partial<MockLinks>;
  /** Gets each mail as it is sent. */
  onMail?(mail: MockMail): void;
  /** A change of the authenticator app demands a step-up. Default: false. */
  stepUp?: boolean;
}

/** What MSW hands to a resolver. */
export interface MockRequestInfo {
  request: Request;
  params: PathParams;
}

/** A resolver behind `protect`. */
export type MockResolver<Caller> = (
  info: MockRequestInfo & { caller: Caller },
) => Response | Promise<Response>;

/** A token server made of MSW handlers. */
export interface MockAuthServer extends MockControls {
  /** The dialect's routes. Pass them to `setupWorker` or `setupServer`. */
  readonly handlers: HttpHandler[];
  /**
   * Guards a resolver of your own and hands it the caller.
   *
   * @example
   * ```ts
   * http.get('/api/users', server.protect(() => HttpResponse.json([]), { roles: ['admin'] }))
   * ```
   */
  protect(
    resolver: MockResolver<MockProfile>,
    access?: MockAccess & { optional?: false },
  ): (info: MockRequestInfo) => Promise<Response>;
  /** With `optional`, a guest gets in too, and `caller` is `null`. */
  protect(
    resolver: MockResolver<MockProfile | null>,
    access: MockAccess,
  ): (info: MockRequestInfo) => Promise<Response>;
  /** Makes a user's logins ask for this code, or for the recovery code `recovery`. Default: `'123456'`. `null` turns that off. */
  requireCode(username: string, code?: string | null): Promise<void>;
  /** The latest mails, oldest first. */
  mailbox(): Promise<MockMail[]>;
  /** A login route of your own, such as a passkey's. `check` gives the user's name, or nothing to refuse. */
  loginBy(
    check: (info: MockRequestInfo) => Promise<string | undefined>,
  ): (info: MockRequestInfo) => Promise<Response>;
  /** The names of all accounts, with those that have signed up. */
  usernames(): Promise<string[]>;
  /** Refuses from inside a protected resolver, in the dialect's words. */
  refuse(reason: MockRefusal): never;
  /** The MSW path pattern of a route under `apiUrl`. */
  url(path: string): string;
}

/** Makes a token server with signed JWTs, expiry and a blacklist. The app starts the worker. */
export function createMockAuthServer(options: MockServerOptions): MockAuthServer {
  if (!options.apiUrl) throw new Error("ngx-bearer/msw: apiUrl must look like '/api'.");
  // jsdom has a page and its cookies, but no IndexedDB.
  const inBrowser = typeof document !== 'undefined';
  const isPersistent =
    inBrowser && typeof indexedDB !== 'undefined' && options.storage !== 'memory';
  const {
    apiUrl,
    dialect = standardDialect(options.mode),
    storageKey = apiUrl,
    logSize = 500,
    users = demoUsers,
  } = options;
  const latencyMs = duration('latency', options.latencyMs ?? 0, 0);
  const rules = { ...dialect.rules };
  if (options.lifetimeMs !== undefined)
    rules.lifetimeMs = duration('lifetime', options.lifetimeMs, 1);

  const transact = isPersistent ? inIndexedDb(storageKey) : inMemory();
  const accounts = new Accounts(users);
  const authority = new Authority(transact, accounts, rules, (token) => dialect.claims(token));
  const jar =
    dialect.cookie && (inBrowser ? simulatedJar(transact) : headerJar(dialect.cookie.name));
  const endpoints = new Endpoints(dialect, authority, jar);
  const pageAt = (path: string): string =>
    inBrowser ? new URL(path, document.baseURI).href : `/${path}`;
  const links = {
    confirmEmail: pageAt('account/confirm-email'),
    resetPassword: pageAt('account/reset-password'),
    ...options.links,
  };
  const registrar = new Registrar(transact, accounts, authority, links, options.onMail);
  const factors = new Factors(accounts, authority);
  const csrf = dialect.csrf && new CsrfGuard(dialect.csrf, inBrowser);

  const base = apiUrl.replace(/\/$/, '');
  // Node has no page to resolve a relative URL against, so there any origin matches.
  const relativeInNode = typeof location === 'undefined' && !/^https?:/.test(base);
  const url = (path: string): string => (relativeInNode ? '*' : '') + base + path;

  /** What every route goes through: latency, outage, the wording of a refusal, and the log. */
  const serve =
    (call: MockCall, answer: (info: MockRequestInfo) => Promise<Response>) =>
    async (info: MockRequestInfo): Promise<Response> => {
      const { method, url: requested } = info.request;
      const { outage, delay } = await transact((state) => ({
        outage: state.outage,
        delay: state.latencyMs ?? latencyMs,
      }));
      if (delay) await new Promise((resolve) => setTimeout(resolve, delay));

      let outcome: MockLogEntry['outcome'] = outage ? 'outage' : 'ok';
      let response =
        typeof outage === 'number' ? new Response(null, { status: outage }) : Response.error();
      try {
        if (outage === 'fault') throw new Refused(outage);
        const forgery = outage ? undefined : csrf?.refusalOf(info.request);
        if (forgery) outcome = 'invalid';
        if (!outage) response = forgery ?? (await answer(info));
      } catch (error) {
        if (error instanceof CodeWanted) {
          outcome = error.reason === 'required' ? 'ok' : 'credentials';
          response = dialect.secondFactor?.refuse(error.reason, error.challenge) ?? response;
        } else if (error instanceof Declined) {
          outcome = 'invalid';
          response = declinedReply(error);
        } else if (error instanceof Refused) {
          outcome = error.reason;
          const api = new URL(`${base}/`, inBrowser ? document.baseURI : requested).href.slice(
            0,
            -1,
          );
          response = dialect.refuse(error.reason, call, api);
        } else {
          throw error;
        }
      }
      response = csrf?.withCookie(info.request, response, call) ?? response;
      const entry = {
        at: Date.now(),
        call,
        method,
        path: new URL(requested).pathname,
        status: response.status,
        outcome,
      };
      await transact(({ log }) => log.splice(0, log.push(entry) - logSize));
      return outage === 'hang' ? new Promise(() => undefined) : response;
    };

  const { login, refresh, logout, profile, signUp, changePassword, externalLogin, secondFactor } =
    dialect;
  const { account } = dialect;
  const handlers = [
    http.post(
      url(login.path),
      serve('login', ({ request }) => endpoints.login(request)),
    ),
    refresh &&
      http.post(
        url(refresh.path),
        serve('refresh', ({ request }) => endpoints.refresh(request)),
      ),
    logout &&
      http.post(
        url(logout.path),
        serve('logout', ({ request }) => endpoints.logout(request, () => logout.reply())),
      ),
    profile &&
      http[profile.method ?? 'get'](
        url(profile.path),
        serve('profile', ({ request }) =>
          endpoints.guarded(request, {}, (user) => profile.reply(user as MockProfile), true),
        ),
      ),
    signUp &&
      http.post(
        url(signUp.path),
        serve('login', ({ request }) => endpoints.signUp(request, () => signUp.taken())),
      ),
    changePassword &&
      http.post(
        url(changePassword.path),
        serve('api', ({ request }) => endpoints.changePassword(request)),
      ),
    externalLogin &&
      http.post(
        url(externalLogin.path),
        serve('login', ({ request }) => endpoints.externalLogin(request)),
      ),
    secondFactor &&
      http.post(
        url(secondFactor.path),
        serve('login', ({ request }) => endpoints.answerChallenge(request)),
      ),
    ...(account ? accountRoutes(registrar, factors, endpoints, options) : []).map(
      ({ method, path, answer }) =>
        http[method](
          url(account?.path + path),
          serve('api', ({ request }) => answer(request)),
        ),
    ),
  ].filter((handler) => !!handler);

  return {
    ...createControls(transact, accounts),
    async requireCode(username, code = '123456') {
      if (!secondFactor) throw new Error('ngx-bearer/msw: this dialect has no secondFactor.');
      await transact((state) => {
        if (!accounts.find(state, username))
          throw new Error(`ngx-bearer/msw: there is no user "${username}".`);
        if (code === null) state.codes?.delete(username);
        else (state.codes ??= new Map()).set(username, code);
      });
    },
    usernames: () =>
      transact((state) => [...users.map(({ username }) => username), ...state.accounts.keys()]),
    mailbox: () => transact(({ mails = [] }) => [...mails]),
    loginBy: (check) =>
      serve('login', async (info) => {
        const username = await check(info);
        if (username === undefined) throw new Refused('credentials');
        return endpoints.signInAs(info.request, username);
      }),
    handlers,
    url,
    protect: (resolver: MockResolver<MockProfile>, access: MockAccess = {}) =>
      serve('api', (info) =>
        endpoints.guarded(info.request, access, async (caller) => {
          if (access.stepUp) await factors.demandProof(await endpoints.presented(info.request));
          return resolver({ ...info, caller: caller as MockProfile });
        }),
      ),
    refuse(reason) {
      throw new Refused(reason);
    },
  };
}
