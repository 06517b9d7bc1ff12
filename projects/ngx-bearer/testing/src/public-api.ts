export { AuthTestingController } from './auth-testing-controller';
export { provideAuthTesting } from './provide-auth-testing';
export type { TestingIdentity } from './testing-identity';
export type { StartedExternalLogin } from './testing-external-login';
