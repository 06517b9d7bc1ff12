import type { Accounts, Attempt } from './accounts';
import { type Authority, type MockGrant, type Presented, revokeSignIns } from './authority';
import { Declined, type MockLinks, type MockMail, type MockProfile, refuseFields } from './model';
import type { ServerState } from './server-state';
import type { Transact } from './state-store';
import { hash } from './token-seal';

type Fields = Readonly<Record<string, unknown>>;

const LINK_MS = 3_600_000;
const MAX_MAILS = 50;
const SUBJECTS = {
  confirmEmail: 'Confirm your email address',
  resetPassword: 'Choose a new password',
};

/** Sign-up, mailed links and passwords. No answer tells whether an address is known. */
export class Registrar {
  constructor(
    private readonly transact: Transact,
    private readonly accounts: Accounts,
    private readonly authority: Authority,
    private readonly links: MockLinks,
    private readonly onMail?: (mail: MockMail) => void,
  ) {}

  async register(fields: Fields): Promise<void> {
    const email = textOf(fields['email']).trim();
    const attempt = await attemptOf(textOf(fields['username']).trim() || email, fields['password']);
    return this.#mail('confirmEmail', (state) => {
      const owner = this.accounts.findByAddress(state, email);
      const isTaken = attempt.username !== email && !!this.accounts.find(state, attempt.username);
      refuseFields({
        username: isTaken && 'This username is taken.',
        email: !/^[^\s@]+@[^\s@]+$/.test(email) && 'Enter an email address.',
        password: weaknessOf(attempt.password),
      });
      if (owner || !this.accounts.create(state, attempt, email)) return undefined;
      (state.unconfirmed ??= new Set()).add(attempt.username);
      return this.accounts.find(state, attempt.username);
    });
  }

  resendVerification({ email }: Fields): Promise<void> {
    return this.#mail('confirmEmail', (state) => {
      const user = this.accounts.findByAddress(state, email);
      return user && state.unconfirmed?.has(user.username) ? user : undefined;
    });
  }

  verifyEmail({ key }: Fields): Promise<void> {
    return this.transact((state) =>
      spendLinks(state, userOfLink(state, 'confirmEmail', key), 'confirmEmail'),
    );
  }

  forgotPassword({ email }: Fields): Promise<void> {
    return this.#mail('resetPassword', (state) => this.accounts.findByAddress(state, email));
  }

  async resetPassword({ key, password }: Fields): Promise<void> {
    const wanted = await attemptOf('', password);
    return this.transact((state) => {
      const username = userOfLink(state, 'resetPassword', key);
      refuseFields({ password: weaknessOf(wanted.password) });
      this.accounts.setPassword(state, { ...wanted, username });
      revokeSignIns(state, username);
      spendLinks(state, username, 'resetPassword');
    });
  }

  async changePassword(
    presented: Presented,
    { currentPassword, password }: Fields,
  ): Promise<MockGrant> {
    const { username } = await this.authority.admit(presented, {});
    const current = await attemptOf(username, currentPassword);
    const isRight = await this.transact((state) => this.accounts.hasPassword(state, current));
    refuseFields({
      currentPassword: !isRight && 'This is not your current password.',
      password: weaknessOf(textOf(password)),
    });
    return this.authority.changePassword(presented, currentPassword, password);
  }

  async #mail(
    purpose: keyof MockLinks,
    whom: (state: ServerState) => MockProfile | undefined,
  ): Promise<void> {
    const mail = await this.transact((state) => {
      const user = whom(state);
      if (!user) return undefined;
      const [at, key, page] = [Date.now(), crypto.randomUUID(), this.links[purpose]];
      (state.links ??= new Map()).set(key, {
        purpose,
        username: user.username,
        endsAt: at + LINK_MS,
      });
      const link = `${page}${page.includes('?') ? '&' : '?'}key=${key}`;
      const made = { at, to: this.accounts.addressOf(user), subject: SUBJECTS[purpose], link };
      state.mails = [...(state.mails ?? []), made].slice(-MAX_MAILS);
      return made;
    });
    if (mail) this.onMail?.(mail);
  }
}

export async function attemptOf(username: string, given: unknown): Promise<Attempt> {
  const password = textOf(given);
  return { username, password, passwordHash: await hash(password) };
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

function weaknessOf(password: string): string | false {
  return password.length < 8 && 'Use at least 8 characters.';
}

function userOfLink({ links }: ServerState, purpose: keyof MockLinks, key: unknown): string {
  const link = links?.get(`${key}`);
  if (link?.purpose === purpose && Date.now() < link.endsAt) return link.username;
  throw new Declined('invalid_link', 'This link is spent, cut off or too old.');
}

/** Either kind of link shows that the address is the user's. */
function spendLinks(
  { links, unconfirmed }: ServerState,
  username: string,
  purpose: keyof MockLinks,
): void {
  unconfirmed?.delete(username);
  for (const [key, link] of links ?? []) {
    if (link.username === username && link.purpose === purpose) links?.delete(key);
  }
}
