/** What the app knows of its user. Some of the lab's backends give no name. */
export interface User {
  username?: string;
}

// With this, `auth.user()` is typed, and a misspelt role does not compile.
declare module 'ngx-bearer' {
  interface AuthTypes {
    user: User;
    role: 'admin' | 'editor' | 'viewer';
  }
}
