import { Injectable, computed, inject } from '@angular/core';
import {
  AuthError,
  AuthService,
  type AuthRequest,
  type LoginStep,
  type Reply,
  type SignInOptions,
  type Wire,
} from 'ngx-bearer';
import { TESTING_IDENTITY, type TestingIdentity, tokensOf } from './testing-identity';
import { replyWith, wrongCode } from './testing-reply';
import { TestingStepUp } from './testing-step-up';

/** A call of `login`, or of `loginWith` with the request's body as its credentials. */
export interface SentLogin extends SignInOptions {
  credentials: Wire;
}

/** The step that a login in a test has. */
export interface WantedCode {
  code: string;
  recoveryCode?: string;
  /** Default: `'totp'`. */
  kind?: string;
  /** The step's `methods`. With `passkey` among them, the kit's passkey answers it too. */
  methods?: readonly string[];
}

/** The real service, but for the commands that would need a server. */
@Injectable()
export class TestingAuthService extends AuthService {
  readonly #identity = inject(TESTING_IDENTITY);
  readonly #stepUp = inject(TestingStepUp);
  readonly #token = (this as AuthService).accessToken;
  #replacements = 0;

  override readonly accessToken = computed(() =>
    this.#identity().accessToken === null ? null : this.#token(),
  );

  /** The errors for the next `login` and `updateWith` to reject with. */
  loginFailure?: AuthError;
  updateFailure?: AuthError;
  /** What the next `updateWith` changes. */
  update?: { identity: TestingIdentity; body: unknown };
  /** What a login must answer, until one has. */
  wantedCode?: WantedCode;
  readonly logins: SentLogin[] = [];
  readonly updates: AuthRequest[] = [];

  /** Whether the session that is ending locks the page. */
  isLocking = false;

  constructor() {
    super();

    const { user } = this.#identity();
    // With no profile to load and no store to wait for, both take effect at once.
    void (user === null ? this.logout() : this.signIn());
  }

  override async login(credentials: object, options?: SignInOptions): Promise<void> {
    const remember = options?.remember;
    this.logins.push(remember === undefined ? { credentials } : { credentials, remember });
    const failure = this.loginFailure;
    this.loginFailure = undefined;
    if (failure) throw failure;
    if (this.wantedCode) this.#demandCode(this.wantedCode, credentials);
    await this.signIn();
  }

  override async loginWith(request: AuthRequest, options?: SignInOptions): Promise<Reply> {
    await this.login((request.form ?? request.body) as object, options);
    return replyWith(200);
  }

  override async updateWith(request: AuthRequest): Promise<Reply> {
    await this.refresh();
    this.updates.push(request);
    if (this.#stepUp.demand) await this.#stepUp.pass();
    const { updateFailure: failure, update } = this;
    this.updateFailure = undefined;
    if (failure) throw failure;
    this.update = undefined;
    if (update) this.#identity.update((identity) => ({ ...identity, ...update.identity }));
    return replyWith(200, update?.body);
  }

  override async refresh(): Promise<void> {
    if (!this.isAuthenticated()) throw new AuthError('no-session');
  }

  override async getAccessToken(options?: { refused?: string }): Promise<string | null> {
    const token = this.accessToken();
    if (token && token === options?.refused) {
      await this.setSession({ accessToken: `test-token-${++this.#replacements + 1}` });
    }
    return this.accessToken();
  }

  #demandCode({ kind = 'totp', methods, code, recoveryCode }: WantedCode, given: Wire): void {
    const isAnswer = [given?.code, given?.recoveryCode, given?.passkey].some(
      (each) => each !== undefined,
    );
    if (!isAnswer) {
      const step: LoginStep = { kind, methods, answer: (body) => ({ url: '/auth/code', body }) };
      const words = {
        serverMessage: 'Enter your code.',
        reason: 'step-required',
        reply: replyWith(401),
      };
      throw Object.assign(new AuthError('rejected', null, words), { step });
    }
    const isRight =
      given.code === undefined ? given.recoveryCode === recoveryCode : given.code === code;
    if (!isRight && !given.passkey) throw wrongCode();
    this.wantedCode = undefined;
  }

  signIn(): Promise<void> {
    return this.setSession(tokensOf(this.#identity()));
  }

  expire(): void {
    // On a locked page, only a logout ends what is left.
    void this.signOut(this.isLocked() ? 'logout' : 'expired');
  }

  lock(): void {
    if (this.isLocked()) return;
    this.isLocking = true;
    this.expire();
    this.isLocking = false;
  }
}
