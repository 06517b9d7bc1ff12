export {
  djangoAllauthAccount,
  injectAccount,
  provideAccount,
  showFieldErrors,
} from 'ngx-bearer/account';
