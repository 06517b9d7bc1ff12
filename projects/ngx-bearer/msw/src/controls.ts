import type { Accounts } from './rules/accounts';
import { revokeSignIns } from './rules/authority';
import type { MockLogEntry, MockOutage } from './rules/model';
import { type ServerState, emptyState } from './rules/server-state';
import type { Transact } from './rules/state-store';

/** What the controls have set. A field is absent until it has been. */
export interface MockSettings {
  lifetimeMs?: number;
  latencyMs?: number;
  outage?: MockOutage;
}

/** Makes things happen to the server. In a browser, each applies to all tabs. */
export interface MockControls {
  /** For tokens issued from now on. */
  setLifetime(ms: number): Promise<void>;
  /** The delay before each reply, from now on. */
  setLatency(ms: number): Promise<void>;
  /** A number is an HTTP status; `null` ends the outage. */
  setOutage(outage: MockOutage | null): Promise<void>;
  /** The lifetime, latency and outage that have been set. */
  settings(): Promise<MockSettings>;
  /** Expires the access tokens of one user, or of all. Refresh tokens stay good. */
  expire(username?: string): Promise<void>;
  /** Ends the sign-ins of one user, or of all. */
  revoke(username?: string): Promise<void>;
  /** Tokens already issued keep the old rights, unless the dialect has `liveRights`. */
  setRoles(
    username: string,
    roles: readonly string[],
    permissions?: readonly string[],
  ): Promise<void>;
  /** Forgets all tokens, changes and calls. */
  reset(): Promise<void>;
  /** The latest calls, oldest first. */
  calls(): Promise<MockLogEntry[]>;
}

export function createControls(transact: Transact, accounts: Accounts): MockControls {
  const change = (step: (state: ServerState) => unknown, username?: string): Promise<void> =>
    transact((state) => {
      if (username !== undefined && !accounts.find(state, username)) {
        throw new Error(`ngx-bearer/msw: there is no user "${username}".`);
      }
      step(state);
    });

  return {
    setLifetime: (ms) => change((state) => (state.lifetimeMs = duration('lifetime', ms, 1))),
    setLatency: (ms) => change((state) => (state.latencyMs = duration('latency', ms, 0))),
    setOutage: (outage) => change((state) => (state.outage = outage ?? undefined)),
    settings: () =>
      transact(({ lifetimeMs, latencyMs, outage }) => ({ lifetimeMs, latencyMs, outage })),
    expire: (username) =>
      change((state) => {
        for (const token of state.tokens.values()) {
          if ((username ?? token.user.username) !== token.user.username) continue;
          token.expiresAt = Math.min(token.expiresAt, Date.now());
        }
      }, username),
    revoke: (username) => change((state) => revokeSignIns(state, username), username),
    setRoles: (username, roles, permissions) =>
      change(
        ({ rights }) =>
          rights.set(username, {
            ...rights.get(username),
            roles: [...roles],
            ...(permissions && { permissions: [...permissions] }),
          }),
        username,
      ),
    reset: () =>
      change((state) => {
        for (const key of Object.keys(state)) Reflect.deleteProperty(state, key);
        Object.assign(state, emptyState());
      }),
    calls: () => transact((state) => [...state.log]),
  };
}

export function duration(name: string, ms: number, least: number): number {
  if (Number.isFinite(ms) && ms >= least) return ms;
  throw new RangeError(`ngx-bearer/msw: the ${name} must be at least ${least} ms.`);
}
