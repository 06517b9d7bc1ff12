/**
 * The app's own types, declared once. Each of `user`, `role` and `permission` is optional.
 *
 * @example
 * ```ts
 * declare module 'ngx-bearer' {
 *   interface AuthTypes { user: User; role: 'admin' | 'editor' }
 * }
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the app adds the members
export interface AuthTypes {}

/** The user that `AuthTypes` declares, unless a known type is given. */
export type AuthUser<Given = unknown> = AuthTypes extends { user: infer User }
  ? unknown extends Given
    ? User
    : Given
  : Given;

/** The roles that `AuthTypes` declares, else any string. */
export type AuthRole = AuthTypes extends { role: infer Name extends string } ? Name : string;

/** The permissions that `AuthTypes` declares, else any string. */
export type AuthPermission = AuthTypes extends { permission: infer Name extends string }
  ? Name
  : string;
