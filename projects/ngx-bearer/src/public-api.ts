export type { AuthPermission, AuthRole, AuthTypes, AuthUser } from './core/access/auth-types';
export type { Rule } from './core/access/rule';
export { isAuthCall, skipAuth } from './core/api/auth-call';
export { isSessionError } from './core/api/session-error';
export type { AuthConfig, AuthFeature } from './core/config/auth-config';
export type {
  AuthContract,
  AuthRequest,
  Call,
  Claims,
  Identity,
  IdentitySources,
  LoginStep,
  Names,
  Reply,
  Tokens,
  Verdict,
  Wire,
} from './core/contract/auth-contract';
export { AuthError, type AuthErrorCode } from './core/contract/auth-error';
export { type StandardContract, standardContract } from './core/contract/standard-contract';
export { AuthInterceptor, authInterceptor } from './core/interceptor/auth-interceptor';
export type { SignOutReason } from './core/record/stored-session';
export {
  type AuthGuard,
  type GuardOptions,
  type RouteRule,
  authGuard,
  permissionGuard,
  roleGuard,
  userGuard,
} from './core/routing/guards';
export { guestGuard } from './core/routing/guest-guard';
export { AuthService } from './core/session/auth-service';
export type { AnswerOptions, SignInOptions } from './core/session/sign-in';
export type { AuthEvent, AuthStatus } from './core/session/tab-state';
export { type AuthCalls, injectAuthCalls } from './features/auth-calls/inject-auth-calls';
export { injectAuthFetch } from './features/auth-fetch/inject-auth-fetch';
export type { CookieContract } from './features/cookie-session/cookie-contract';
export { withCookieSession } from './features/cookie-session/with-cookie-session';
export { HasPermission } from './features/directives/has-permission';
export { HasRole } from './features/directives/has-role';
export { callbackGuard } from './features/external-login/callback-guard';
export { ExternalLogin } from './features/external-login/external-login';
export type { ExternalLoginOptions } from './features/external-login/external-login-options';
export { withExternalLogin } from './features/external-login/with-external-login';
export { withGuestRetry } from './features/guest-retry/with-guest-retry';
export {
  type IdleTimeoutOptions,
  injectIdleDeadline,
  withIdleTimeout,
} from './features/idle-timeout/with-idle-timeout';
export { withLegacySession } from './features/legacy-session/with-legacy-session';
export { injectLogin } from './features/login/inject-login';
export type { Login } from './features/login/login';
export {
  type ReauthenticationOptions,
  withReauthentication,
} from './features/reauthentication/with-reauthentication';
export {
  type RefreshWorkerOptions,
  withRefreshWorker,
} from './features/refresh-worker/with-refresh-worker';
export { withReloadOnUserChange } from './features/reload/with-reload-on-user-change';
export {
  type ServerAuthOptions,
  provideServerAuth,
} from './features/server-rendering/provide-server-auth';
export { type SessionStore, withSessionStore } from './features/session-store/with-session-store';
export { StepUpQuestion, injectStepUp } from './features/step-up/step-up-question';
export { withStepUp } from './features/step-up/with-step-up';
export { type StepForm, injectStepForm } from './features/steps/inject-step-form';
export type { SendAnswer, StepState } from './features/steps/steps';
export type { RequestStep, TraceEntry } from './features/tracing/trace-entry';
export { type AuthTrace, withTracing } from './features/tracing/with-tracing';
export { withUserInitializer } from './features/user-initializer/with-user-initializer';
export { onUserLeft } from './features/user-left/on-user-left';
export { provideAuth } from './provide-auth';
