import { type MockProfile, type MockUser, Refused } from './model';
import type { ServerState } from './server-state';

/** The accounts of a server that is given none. Each password is the user's name. */
export const demoUsers: readonly MockUser[] = [
  {
    username: 'admin',
    password: 'admin',
    roles: ['admin', 'editor'],
    permissions: ['posts.read', 'posts.write', 'users.manage'],
  },
  {
    username: 'editor',
    password: 'editor',
    roles: ['editor'],
    permissions: ['posts.read', 'posts.write'],
  },
  { username: 'viewer', password: 'viewer', roles: ['viewer'], permissions: ['posts.read'] },
];

export interface Attempt {
  username: string;
  password: string;
  passwordHash: string;
}

/** The configured users, together with what the state has added or changed. */
export class Accounts {
  readonly #users = new Map<string, { profile: MockProfile; password: string }>();

  constructor(users: readonly MockUser[]) {
    users.forEach(({ password, ...user }, index) => {
      if (!user.username || !password || this.#users.has(user.username)) {
        throw new Error(
          `ngx-bearer/msw: users[${index}] needs a password and a username of its own.`,
        );
      }
      const profile = {
        ...user,
        id: user.id ?? index + 1,
        roles: user.roles ?? [],
        permissions: user.permissions ?? [],
      };
      this.#users.set(user.username, { profile, password });
    });
  }

  find(state: ServerState, username: string): MockProfile | undefined {
    const profile = (this.#users.get(username) ?? state.accounts.get(username))?.profile;
    return profile && { ...profile, ...state.rights.get(username) };
  }

  /** An account without an `email` has one at example.test. */
  addressOf({ username, email }: MockProfile): string {
    return typeof email === 'string' ? email : `${username}@example.test`;
  }

  findByAddress(state: ServerState, address: unknown): MockProfile | undefined {
    const wanted = `${address}`.trim().toLowerCase();
    return [...this.#users.values(), ...state.accounts.values()]
      .map(({ profile }) => profile)
      .find((profile) => this.addressOf(profile).toLowerCase() === wanted);
  }

  /** Returns false if the name is taken. */
  create(state: ServerState, { username, passwordHash }: Attempt, email?: string): boolean {
    if (this.find(state, username)) return false;
    const id = this.#users.size + state.accounts.size + 1;
    state.accounts.set(username, {
      profile: { id, username, ...(email && { email }), roles: [], permissions: [] },
      passwordHash,
    });
    return true;
  }

  authenticate(state: ServerState, attempt: Attempt): void {
    if (!this.hasPassword(state, attempt)) throw new Refused('credentials');
  }

  hasPassword(state: ServerState, { username, password, passwordHash }: Attempt): boolean {
    const stored = state.passwords?.get(username) ?? state.accounts.get(username)?.passwordHash;
    return stored ? stored === passwordHash : this.#users.get(username)?.password === password;
  }

  setPassword(state: ServerState, { username, passwordHash }: Attempt): void {
    (state.passwords ??= new Map()).set(username, passwordHash);
  }
}
