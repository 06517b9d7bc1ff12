export { injectPasskeys } from './inject-passkeys';
export { type Passkey, type PasskeyContract, providePasskeys } from './passkey-contract';
export type { Passkeys } from './passkeys';
export { djangoAllauthPasskeys, springPasskeys } from './presets';
