import type { Accounts } from './accounts';
import type { Authority, Presented } from './authority';
import { Declined, refuseFields } from './model';
import { attemptOf } from './registrar';
import { spendRecoveryCode } from './second-factor';
import type { Authenticator, ServerState } from './server-state';
import { isTotpCode, randomBase32 } from './totp';

type Fields = Readonly<Record<string, unknown>>;

const PROOF_MS = 300_000;
const WRONG_CODE = 'That code is not right.';

/** A signed-in user's authenticator app, and the proof that a step-up asks for. */
export class Factors {
  constructor(
    private readonly accounts: Accounts,
    private readonly authority: Authority,
  ) {}

  /** Throws unless the user has confirmed who they are in the last five minutes. A login does not count. */
  demandProof(presented: Presented): Promise<void> {
    return this.authority.withSignIn(presented, ({ username, provedAt = -Infinity }, state) => {
      if (Date.now() - provedAt < PROOF_MS) return;
      const hasApp = state.authenticators?.get(username)?.isOn;
      const methods = hasApp ? ['password', 'totp', 'recovery-code'] : ['password'];
      throw new Declined('step_up_required', 'Confirm that it is you.', { methods });
    });
  }

  async prove(presented: Presented, { password, code, recoveryCode }: Fields): Promise<void> {
    const { username, app } = await this.#userOf(presented);
    const attempt = await attemptOf(username, password);
    const isFromApp = !!app?.isOn && (await isTotpCode(app.key, code));
    return this.authority.withSignIn(presented, (signIn, state) => {
      if (password !== undefined) {
        refuseFields({ password: !this.accounts.hasPassword(state, attempt) && 'Wrong password.' });
      } else {
        refuseFields({
          code: !isFromApp && !spendRecoveryCode(state, username, recoveryCode) && WRONG_CODE,
        });
      }
      signIn.provedAt = Date.now();
    });
  }

  async status(presented: Presented): Promise<object> {
    return { isOn: !!(await this.#userOf(presented)).app?.isOn };
  }

  begin(presented: Presented): Promise<object> {
    return this.authority.withSignIn(presented, ({ username }, state) => {
      if (state.authenticators?.get(username)?.isOn) return { isOn: true };
      const key = randomBase32(32);
      (state.authenticators ??= new Map()).set(username, { key, isOn: false, recoveryCodes: [] });
      return { isOn: false, key };
    });
  }

  async confirm(presented: Presented, { code }: Fields): Promise<object> {
    const { app } = await this.#userOf(presented);
    const isRight = !!app && (await isTotpCode(app.key, code));
    refuseFields({ code: !isRight && WRONG_CODE });
    return this.authority.withSignIn(presented, ({ username }, state) =>
      withNewCodes(state, username),
    );
  }

  async newRecoveryCodes(presented: Presented): Promise<object> {
    if (!(await this.#userOf(presented)).app?.isOn)
      throw new Declined('wrong_state', 'Set up an authenticator app first.');
    return this.authority.withSignIn(presented, ({ username }, state) =>
      withNewCodes(state, username),
    );
  }

  turnOff(presented: Presented): Promise<void> {
    return this.authority.withSignIn(
      presented,
      ({ username }, state) => void state.authenticators?.delete(username),
    );
  }

  #userOf(presented: Presented): Promise<{ username: string; app?: Authenticator }> {
    return this.authority.withSignIn(presented, ({ username }, state) => ({
      username,
      app: state.authenticators?.get(username),
    }));
  }
}

function withNewCodes(state: ServerState, username: string): object {
  const recoveryCodes = Array.from({ length: 8 }, () => `${randomBase32(5)}-${randomBase32(5)}`);
  Object.assign(state.authenticators?.get(username) ?? {}, { isOn: true, recoveryCodes });
  return { isOn: true, recoveryCodes };
}
