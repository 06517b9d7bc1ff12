export { AuthTestingController, type TestingReply } from './auth-testing-controller';
export { provideAuthTesting } from './provide-auth-testing';
export type { SentLogin, WantedCode } from './testing-auth-service';
export type { TestingIdentity } from './testing-identity';
export type { StartedExternalLogin } from './testing-external-login';
export type { SentAccountCall } from './testing-account';
