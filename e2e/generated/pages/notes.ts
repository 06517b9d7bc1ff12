import { HttpClient } from '@angular/common/http';
import { Component, inject, signal } from '@angular/core';
import { Router, RouterLink } from '@angular/router';
import { AuthService } from 'ngx-bearer';

/** The guarded page of the generated apps. It shows whom it was built for. */
@Component({
  imports: [RouterLink],
  template: `
    <h1>Notes of {{ owner }}</h1>
    <p id="state">{{ draft }}</p>
    <output>{{ result() }}</output>
    <a routerLink="/draft" [state]="{ draft: 'A draft of ' + owner }">Open a draft</a>
    <a routerLink="/notes">All notes</a>
    <a routerLink="/logout">Leave</a>
    <button (click)="load()">Load</button>
    <button (click)="auth.logout()">Sign out</button>
    <button (click)="switchAccount()">Switch to admin</button>
  `,
})
export default class Notes {
  private readonly http = inject(HttpClient);
  protected readonly auth = inject<AuthService<any>>(AuthService);
  protected readonly owner =
    this.auth.user()?.email ?? this.auth.user()?.username ?? this.auth.userId();
  protected readonly draft = inject(Router).currentNavigation()?.extras.state?.['draft'];
  protected readonly result = signal('');

  protected load() {
    this.result.set('');
    this.http.get('/api/notes', { responseType: 'text' }).subscribe({
      next: () => this.result.set('loaded'),
      error: ({ status }) => this.result.set(`${status}`),
    });
  }

  protected async switchAccount() {
    await this.auth.logout();
    await this.auth.login({ username: 'admin', password: 'admin' });
  }
}
