// A router with guarded forms, for the tests of locked pages and of a change of user.
import { HttpClient } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { ActivatedRoute, RouterOutlet, provideRouter, withHashLocation } from '@angular/router';
import { authGuard, guestGuard } from 'ngx-bearer';

@Component({ selector: 'app-shell', imports: [RouterOutlet], template: '<router-outlet />' })
export class Shell {}

@Component({ template: '<h1>{{ owner }}</h1><input />' })
class Form {
  readonly owner = inject(ActivatedRoute).snapshot.data['caller'].username;
}

export function formRoutes(apiUrl: string) {
  const form = {
    component: Form,
    canActivate: [authGuard],
    resolve: { caller: () => inject(HttpClient).get(`${apiUrl}/whoami`) },
  };
  // The router's URLs resolve against the base, and a reload needs the set-up in the query.
  document.querySelector('base')!.href = location.pathname + location.search;
  return provideRouter(
    [
      { path: 'form', ...form },
      { path: 'other', ...form },
      { path: 'login', canActivate: [guestGuard], children: [] },
      { path: '**', children: [] },
    ],
    withHashLocation(),
  );
}
