export type { AuthPermission, AuthRole, AuthTypes, AuthUser } from './access/auth-types';
export type { Rule } from './access/rule';
export { isAuthCall, skipAuth } from './api/auth-call';
export type { AuthConfig, AuthFeature } from './config/auth-config';
export type {
  AuthContract,
  AuthRequest,
  Call,
  Claims,
  Identity,
  IdentitySources,
  Names,
  Reply,
  Tokens,
  Verdict,
  Wire,
} from './contract/auth-contract';
export { AuthError, type AuthErrorCode } from './contract/auth-error';
export { type StandardContract, standardContract } from './contract/standard-contract';
export type { CookieContract } from './cookie-session/cookie-contract';
export { withCookieSession } from './cookie-session/with-cookie-session';
export { HasPermission } from './directives/has-permission';
export { HasRole } from './directives/has-role';
export { callbackGuard } from './external-login/callback-guard';
export { ExternalLogin } from './external-login/external-login';
export type { ExternalLoginOptions } from './external-login/external-login-options';
export { withExternalLogin } from './external-login/with-external-login';
export { withGuestRetry } from './features/with-guest-retry';
export {
  type IdleTimeoutOptions,
  injectIdleDeadline,
  withIdleTimeout,
} from './features/with-idle-timeout';
export { withUserInitializer } from './features/with-user-initializer';
export { injectAuthFetch } from './fetch/inject-auth-fetch';
export { AuthInterceptor, authInterceptor } from './interceptor/auth-interceptor';
export { provideAuth } from './provide-auth';
export {
  type ReauthenticationOptions,
  withReauthentication,
} from './reauthentication/with-reauthentication';
export type { SignOutReason } from './record/stored-session';
export { type RefreshWorkerOptions, withRefreshWorker } from './refresh-worker/with-refresh-worker';
export {
  type AuthGuard,
  type GuardOptions,
  type RouteRule,
  authGuard,
  guestGuard,
  permissionGuard,
  roleGuard,
  userGuard,
} from './routing/guards';
export { AuthService } from './session/auth-service';
export type { SignInOptions } from './session/sign-in';
export type { AuthEvent, AuthStatus } from './session/tab-state';
export { type SessionStore, withSessionStore } from './storage/with-session-store';
export type { RequestStep, TraceEntry } from './tracing/trace-entry';
export { type AuthTrace, withTracing } from './tracing/with-tracing';
