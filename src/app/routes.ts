import type { Routes } from '@angular/router';
import { authGuard, callbackGuard, guestGuard, roleGuard } from 'ngx-bearer';
import { Drafts } from './pages/drafts';
import { Forbidden } from './pages/forbidden';
import { Home } from './pages/home';
import { Login } from './pages/login';
import { Profile } from './pages/profile';

export const routes: Routes = [
  { path: '', title: 'ngx-bearer demo', component: Home },
  { path: 'login', title: 'Sign in', component: Login, canActivate: [guestGuard] },
  // These pages are as `ng generate ngx-bearer:account --passkeys` writes them.
  { path: 'account', title: 'Account', loadChildren: () => import('./account/account.routes') },
  { path: 'auth/callback', canActivate: [callbackGuard], children: [] },
  { path: 'profile', title: 'Profile', component: Profile, canActivate: [authGuard] },
  { path: 'editor', title: 'Drafts', component: Drafts, canActivate: [roleGuard('editor')] },
  // Under `canMatch`, the code is not even fetched for a user who may not see it.
  {
    path: 'admin',
    title: 'Admin',
    canMatch: [roleGuard('admin')],
    loadComponent: () => import('./admin/admin'),
  },
  { path: 'forbidden', title: 'Forbidden', component: Forbidden },
  { path: '**', redirectTo: '' },
];
