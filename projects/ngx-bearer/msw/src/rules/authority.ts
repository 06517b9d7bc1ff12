import type { JWTPayload } from 'jose';
import type { Accounts, Attempt } from './accounts';
import {
  Declined,
  type MockAccess,
  type MockProfile,
  type MockRules,
  type MockToken,
  Refused,
} from './model';
import { checkCode, demandCode } from './second-factor';
import type { IssuedToken, ServerState, SignIn } from './server-state';
import type { Transact } from './state-store';
import { decrypt, encrypt } from './token-cipher';
import { hash, seal, unseal } from './token-seal';
import { isTotpCode } from './totp';

const DEFAULT_LIFETIME_MS = 1_800_000;
const REFRESH_LIFETIME_MS = 14 * 24 * 3_600_000;
/** A token's entry, blacklisted or not, outlives the token by this much. */
const KEPT_AFTER_EXPIRY_MS = 60_000;
/** A sliding token is renewed in this last share of its life. */
const SLIDING_SHARE = 1 / 3;

/** What a login or a refresh hands out. */
export interface MockGrant extends MockToken {
  accessToken: string;
  refreshToken?: string;
  /** The access token's lifetime in seconds. */
  expiresIn: number;
}

/** An access token as a request presents it. */
export interface Presented {
  token: string | null | undefined;
  address: string;
}

/** The server's rules. It knows nothing of HTTP, and says no by throwing `Refused`. */
export class Authority {
  constructor(
    private readonly transact: Transact,
    private readonly accounts: Accounts,
    private readonly rules: MockRules,
    private readonly claimsOf: (token: MockToken) => JWTPayload,
  ) {}

  async login(username: unknown, password: unknown, address: string): Promise<MockGrant> {
    const typed = await toAttempt(username, password);
    return this.#grant((state) => {
      const user =
        this.accounts.find(state, typed.username) ??
        this.accounts.findByAddress(state, typed.username);
      const attempt = { ...typed, username: user?.username ?? typed.username };
      if (this.rules.createsAccounts) this.accounts.create(state, attempt);
      this.accounts.authenticate(state, attempt);
      if (state.unconfirmed?.has(attempt.username))
        throw new Declined('not_confirmed', 'Confirm your email address first.');
      demandCode(state, attempt.username);
      if (this.rules.singleSession) revokeSignIns(state, attempt.username);
      return addSignIn(state, attempt.username, address);
    });
  }

  async answerChallenge(
    fields: Readonly<Record<string, unknown>>,
    address: string,
  ): Promise<MockGrant> {
    const authenticator = await this.transact(({ challenges, authenticators }) =>
      authenticators?.get(challenges?.get(`${fields['challenge']}`)?.username ?? ''),
    );
    const isFromApp =
      !!authenticator?.isOn && (await isTotpCode(authenticator.key, fields['code']));
    return this.#grant((state) =>
      addSignIn(state, checkCode(state, fields, { isFromApp }), address),
    );
  }

  /** For a proof that the caller has checked. */
  signInAs(username: string, address: string): Promise<MockGrant> {
    return this.#grant((state) => addSignIn(state, username, address));
  }

  /** Runs a step on the sign-in of a good token. */
  async withSignIn<T>(
    presented: Presented,
    step: (signIn: SignIn, state: ServerState) => T,
  ): Promise<T> {
    const id = await this.#idOf(presented);
    return this.transact((state) =>
      step(signInOf(state, this.#valid(state, id, presented).signIn), state),
    );
  }

  /** The mock provider's code is `<anything>.<username>`. It proves nothing, but works only once. */
  async loginByCode(code: unknown, address: string): Promise<MockGrant> {
    const text = typeof code === 'string' ? code : '';
    const username = text.slice(text.indexOf('.') + 1);
    return this.#grant((state) => {
      if (state.usedCodes?.has(text) || !this.accounts.find(state, username))
        throw new Refused('credentials');
      (state.usedCodes ??= new Set()).add(text);
      return addSignIn(state, username, address);
    });
  }

  /** Resolves with nothing if the name is taken. */
  async signUp(username: unknown, password: unknown, address: string): Promise<MockGrant | null> {
    const attempt = await toAttempt(username, password);
    const isNew = await this.transact((state) => this.accounts.create(state, attempt));
    return isNew ? this.login(username, password, address) : null;
  }

  /** Ends all of the user's sign-ins, and starts a new one. */
  async changePassword(
    presented: Presented,
    current: unknown,
    wanted: unknown,
  ): Promise<MockGrant> {
    const { username } = await this.admit(presented, {});
    const [before, after] = [await toAttempt(username, current), await toAttempt(username, wanted)];
    return this.#grant((state) => {
      this.accounts.authenticate(state, before);
      this.accounts.setPassword(state, after);
      revokeSignIns(state, username);
      return addSignIn(state, username, presented.address);
    });
  }

  /** Trades a valid access token for a new one, and blacklists it in the same step. */
  async trade(presented: Presented): Promise<MockGrant> {
    const id = await this.#idOf(presented);
    return this.#grant((state) => {
      const token = this.#valid(state, id, presented);
      token.blacklisted = true;
      return token.signIn;
    });
  }

  /** Spends a refresh token. A second use means that it leaked, so the sign-in is revoked. */
  async spend(refreshToken: unknown): Promise<MockGrant> {
    if (typeof refreshToken !== 'string' || !refreshToken) throw new Refused('missing');
    const [id] = refreshToken.split('.');
    return this.#grant((state) => {
      const signIn = state.signIns.get(id);
      if (!signIn) throw new Refused('invalid');
      if (signIn.revoked) throw new Refused('revoked');
      if (Date.now() >= signIn.endsAt) throw new Refused('expired');
      signIn.revoked = signIn.refreshToken !== refreshToken;
      if (signIn.revoked) throw new Refused('reused');
      return id;
    });
  }

  /** Either token is proof enough, so a client whose access token has expired can still leave. */
  async logout(presented: Presented, refreshToken: unknown): Promise<void> {
    const revoked = await this.transact((state) => {
      const signIn = state.signIns.get(String(refreshToken).split('.')[0]);
      return signIn && !signIn.revoked && (signIn.revoked = true);
    });
    if (revoked) return;
    const id = await this.#idOf(presented);
    await this.transact((state) => {
      signInOf(state, this.#valid(state, id, presented).signIn).revoked = true;
    });
  }

  /** The caller, if the token is good and carries all the rights that are needed. */
  async admit(
    presented: Presented,
    { roles = [], permissions = [] }: MockAccess,
    live = this.rules.liveRights,
  ): Promise<MockProfile> {
    const id = await this.#idOf(presented);
    const caller = await this.transact((state) => {
      const { user } = this.#valid(state, id, presented);
      return (live && this.accounts.find(state, user.username)) || user;
    });
    if (!roles.every((role) => caller.roles.includes(role))) throw new Refused('role');
    if (!permissions.every((name) => caller.permissions.includes(name)))
      throw new Refused('permission');
    return caller;
  }

  /** A new token if this one is near its end. The old one stays good until then. */
  async slide(presented: Presented): Promise<MockGrant | undefined> {
    const id = await this.#idOf(presented);
    const token = await this.transact((state) => state.tokens.get(id));
    const nearEnd =
      token && token.expiresAt - Date.now() <= (token.expiresAt - token.issuedAt) * SLIDING_SHARE;
    if (!nearEnd) return undefined;
    const grant = await this.#grant(() => token.signIn);
    if (!this.rules.encryptsRenewals) return grant;
    const secret = await this.transact((state) => state.secret);
    return { ...grant, accessToken: await encrypt(grant.accessToken, secret) };
  }

  async #idOf({ token }: Presented): Promise<string> {
    const secret = await this.transact((state) => state.secret);
    const isEncrypted = this.rules.encryptsRenewals && token && !token.includes('.');
    return unseal(isEncrypted ? await decrypt(token, secret) : token, secret, this.rules.opaque);
  }

  #valid(state: ServerState, id: string, { address }: Presented): IssuedToken {
    const token = state.tokens.get(id);
    if (!token || Date.now() >= token.expiresAt) throw new Refused('expired');
    const signIn = signInOf(state, token.signIn);
    if (token.blacklisted || signIn.revoked) throw new Refused('revoked');
    if (this.rules.bindsAddress && signIn.address !== address) throw new Refused('invalid');
    return token;
  }

  /** Decides and records in one step, so that of two racing requests exactly one wins. */
  async #grant(decide: (state: ServerState) => string): Promise<MockGrant> {
    const { token, refreshToken, secret } = await this.transact((state) => {
      const id = decide(state);
      const signIn = signInOf(state, id);
      const user = this.accounts.find(state, signIn.username);
      if (!user) throw new Refused('revoked');

      const issuedAt = Date.now();
      const expiresAt =
        issuedAt + (state.lifetimeMs ?? this.rules.lifetimeMs ?? DEFAULT_LIFETIME_MS);
      const token = {
        id: this.rules.sharedToken ? 'shared' : crypto.randomUUID(),
        user,
        issuedAt,
        expiresAt,
      };
      state.tokens.set(token.id, { ...token, signIn: id, blacklisted: false });
      if (this.rules.refreshTokens) signIn.refreshToken = `${id}.${crypto.randomUUID()}`;
      signIn.endsAt = expiresAt + REFRESH_LIFETIME_MS;
      forgetOld(state, issuedAt);
      return { token, refreshToken: signIn.refreshToken, secret: state.secret };
    });
    const accessToken = await seal(token.id, this.claimsOf(token), secret, this.rules.opaque);
    return {
      ...token,
      accessToken,
      refreshToken,
      expiresIn: (token.expiresAt - token.issuedAt) / 1000,
    };
  }
}

async function toAttempt(username: unknown, password: unknown): Promise<Attempt> {
  if (
    typeof username !== 'string' ||
    typeof password !== 'string' ||
    !username.trim() ||
    !password
  ) {
    throw new Refused('blank');
  }
  return { username: username.trim(), password, passwordHash: await hash(password) };
}

function addSignIn(state: ServerState, username: string, address: string): string {
  const id = crypto.randomUUID();
  state.signIns.set(id, { username, address, revoked: false, endsAt: Infinity });
  return id;
}

export function revokeSignIns(state: ServerState, username?: string): void {
  for (const signIn of state.signIns.values()) {
    if ((username ?? signIn.username) === signIn.username) signIn.revoked = true;
  }
}

function signInOf(state: ServerState, id: string): SignIn {
  const signIn = state.signIns.get(id);
  if (!signIn) throw new Refused('expired');
  return signIn;
}

function forgetOld({ tokens, signIns }: ServerState, now: number): void {
  for (const [id, token] of tokens)
    if (now > token.expiresAt + KEPT_AFTER_EXPIRY_MS) tokens.delete(id);
  for (const [id, signIn] of signIns) if (now > signIn.endsAt) signIns.delete(id);
}
