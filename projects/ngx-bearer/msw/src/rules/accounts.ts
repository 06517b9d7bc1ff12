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

  authenticate(
    state: ServerState,
    { username, password, passwordHash }: Attempt,
    create = false,
  ): void {
    if (create && !this.find(state, username)) {
      const id = this.#users.size + state.accounts.size + 1;
      state.accounts.set(username, {
        profile: { id, username, roles: [], permissions: [] },
        passwordHash,
      });
    }
    const known =
      this.#users.get(username)?.password === password ||
      state.accounts.get(username)?.passwordHash === passwordHash;
    if (!known) throw new Refused('credentials');
  }
}
