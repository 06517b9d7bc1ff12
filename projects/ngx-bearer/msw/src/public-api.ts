export type { MockControls, MockSettings } from './controls';
export {
  type MockAuthServer,
  type MockRequestInfo,
  type MockResolver,
  type MockServerOptions,
  createMockAuthServer,
} from './create-mock-auth-server';
export { demoUsers } from './rules/accounts';
export type { MockGrant } from './rules/authority';
export type {
  MockAccess,
  MockCall,
  MockLinks,
  MockLogEntry,
  MockMail,
  MockOutage,
  MockProfile,
  MockRefusal,
  MockRules,
  MockToken,
  MockUser,
} from './rules/model';
export { totpCode } from './rules/totp';
export { cookieSessionDialect } from './wire/cookie-session-dialect';
export type { MockDialect, MockFields } from './wire/dialect';
export { type MockMode, standardDialect } from './wire/standard-dialect';
