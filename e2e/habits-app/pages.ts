/* eslint-disable @angular-eslint/prefer-standalone -- this app keeps its NgModule */
import { HttpClient } from '@angular/common/http';
import { Component, inject, signal } from '@angular/core';
import { AuthService } from 'ngx-bearer';
import { AppSettings } from './app-settings';
import { toasts } from './interceptors';
import { Menu } from './menu';

@Component({
  selector: 'app-root',
  standalone: false,
  template: `
    <header>{{ words['hello'] }}, {{ auth.user()?.name ?? 'guest' }}</header>
    <aside>{{ toasts().join() }}</aside>
    <router-outlet />
  `,
})
export class Root {
  readonly auth = inject<AuthService<{ name: string }>>(AuthService);
  readonly words = inject(AppSettings).words;
  readonly toasts = toasts;
}

@Component({
  standalone: false,
  template: `
    <input #password aria-label="Password" />
    <button (click)="show(auth.login({ password: password.value }))">Sign in</button>
    <button (click)="show(auth.loginWith({ url: '/users', body: {} }))">Sign up</button>
    <output>{{ failure() }}</output>
  `,
})
export class Login {
  readonly auth = inject(AuthService);
  readonly failure = signal('');

  show(command: Promise<unknown>) {
    command.catch((error) => this.failure.set(`${error.code}: ${error.serverMessage}`));
  }
}

@Component({
  standalone: false,
  template: `
    <nav>{{ menu.join() }}</nav>
    <button (click)="auth.logout()">Sign out</button>
    <button (click)="post()">Post</button>
    <button (click)="auth.updateWith({ method: 'PUT', url: '/user', body: { name: 'renamed' } })">
      Rename
    </button>
    <output>{{ posted() }}</output>
  `,
})
export class Articles {
  readonly auth = inject(AuthService);
  /** Read once, so it shows what was loaded before the page was built. */
  readonly menu = inject(Menu).items();
  readonly posted = signal(0);
  private readonly http = inject(HttpClient);

  post() {
    this.http.post('/articles', {}).subscribe({
      next: () => this.posted.update((count) => count + 1),
      error: () => undefined,
    });
  }
}
