import type { Routes } from '@angular/router';
import { authGuard, guestGuard } from 'ngx-bearer';
import { provideAccount, standardAccount } from 'ngx-bearer/account';

export default [
  {
    path: '',
    providers: [provideAccount(standardAccount())],
    children: [
      { path: 'sign-up', canActivate: [guestGuard], loadComponent: () => import('./sign-up') },
      { path: 'confirm-email', loadComponent: () => import('./confirm-email') },
      { path: 'forgot-password', loadComponent: () => import('./forgot-password') },
      { path: 'reset-password', loadComponent: () => import('./reset-password') },
      {
        path: 'change-password',
        canActivate: [authGuard],
        loadComponent: () => import('./change-password'),
      },
      { path: 'security', canActivate: [authGuard], loadComponent: () => import('./security') },
    ],
  },
] satisfies Routes;
