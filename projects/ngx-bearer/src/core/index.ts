// The one door: a feature imports nothing else of the core.
export type { AuthPermission, AuthRole } from './access/auth-types';
export type { Rule } from './access/rule';
export { ApiScope } from './api/api-scope';
export { AuthApi, type CallOptions, definedFields, isHtml, methodOf } from './api/auth-api';
export { isAuthCall } from './api/auth-call';
export { SessionCalls, arrivalFrom } from './api/session-calls';
export { asSessionError, isSessionError } from './api/session-error';
export { bodyOf, emptyReply, toHttpError, toHttpResponse, toReply } from './api/to-reply';
export type { AuthConfig, AuthFeature } from './config/auth-config';
export { demand } from './config/check-options';
export { READ_SETTINGS, SETTINGS } from './config/settings';
export type {
  AuthContract,
  AuthRequest,
  Call,
  Identity,
  IdentitySources,
  LoginStep,
  Reply,
  Tokens,
  Wire,
} from './contract/auth-contract';
export { AuthError, type AuthErrorCode } from './contract/auth-error';
export { tryOrUndefined } from './contract/try-or-undefined';
export { isObject, isRecord, parseBody } from './contract/parse-body';
export { standardContract } from './contract/standard-contract';
export * from './hooks';
export { copyOf } from './interceptor/authorizer';
export { ENTRANCE } from './interceptor/entrance';
export { MAX_REFUSAL_BYTES, ReplyReader } from './interceptor/reply-reader';
export { RequestSender } from './interceptor/request-sender';
export { CookieTurns } from './kinds/cookie-turns';
export { explainLostCookie } from './kinds/explain-lost-cookie';
export { PendingLogout } from './kinds/pending-logout';
export type { KindWithoutToken } from './kinds/session-kind';
export { newId, ticket } from './platform/ids';
export { cookieNameOf, setMark } from './platform/marks';
export { Page } from './platform/page';
export { Timers } from './platform/timers';
export { adopt, isOvertaken, newSignIn } from './record/adopt';
export { pauseAskedBy } from './record/after-refresh';
export type { Arrival, ReplyArrival, TokenArrival } from './record/arrival';
export { type Renewable, refreshExpiryOf } from './record/expiry';
export type { FeatureChange } from './record/reduce';
export { userIdIn } from './record/identity';
export { type SignOutReason, type StoredSession, bareSession } from './record/stored-session';
export { withoutPasswords } from './record/without-passwords';
export { RefreshLease } from './renewal/refresh-lease';
export { Renewer } from './renewal/renewer';
export { loginPageFor, pathOf, returnUrlIn } from './routing/app-url';
export { type Audience, type Check, GuardRunner, renderBlank } from './routing/guard-runner';
export { IN_PLACE, OpenPage } from './routing/open-page';
export { AuthService } from './session/auth-service';
export { CurrentUser, viewChanges } from './session/current-user';
export { injectLogoutDelivery } from './session/logout-delivery';
export { Profile } from './session/profile';
export { Restore } from './session/restore';
export { SessionState } from './session/session-state';
export { type ShownUser, userOf } from './session/shown-user';
export {
  type AnswerOptions,
  type OwnLoginOptions,
  SignIn,
  type SignInOptions,
} from './session/sign-in';
export { Updater } from './session/updater';
export { SignOut } from './session/sign-out';
export { type AuthEvent, type Ender, type TabState, shownIn } from './session/tab-state';
export { TokenSource } from './session/token-source';
export { SharedRecord } from './storage/shared-record';
export { type TabMessage, joinTabs } from './storage/tab-channel';
export { TabNotes } from './storage/tab-notes';
export { cleanTokens, fitsHeader } from './token/clean-tokens';
export { timeClaim } from './token/lifetime';
