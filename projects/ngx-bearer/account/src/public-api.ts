export type { Account } from './account';
export type {
  AccountCall,
  AccountContract,
  AccountOutcome,
  AccountRequest,
  TotpFacts,
} from './account-contract';
export { type FieldErrors, fieldErrorsOf } from './field-errors';
export { injectAccount } from './inject-account';
export { type AccountCallDefaults, injectAccountCall } from './inject-account-call';
export { type Totp, injectTotp } from './inject-totp';
export { aspNetIdentityAccount } from './presets/asp-net-identity';
export { djangoAllauthAccount } from './presets/django-allauth';
export { jhipsterAccount } from './presets/jhipster';
export { laravelFortifyAccount } from './presets/laravel-fortify';
export { standardAccount } from './presets/standard';
export { provideAccount } from './provide-account';
export { showFieldErrors } from './show-field-errors';
export { AccountStandIn } from './stand-in';
