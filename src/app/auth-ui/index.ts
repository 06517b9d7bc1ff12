import { RouterLink } from '@angular/router';
import { AuthCard } from './auth-card';
import { AuthFailure } from './auth-failure';
import { AuthField } from './auth-field';
import { AuthForm } from './auth-form';
import { AuthNotice } from './auth-notice';
import { AuthStep } from './auth-step';

/** What the sign-in and account pages are made of. */
export const AUTH_UI = [
  AuthCard,
  AuthFailure,
  AuthField,
  AuthForm,
  AuthNotice,
  AuthStep,
  RouterLink,
] as const;
