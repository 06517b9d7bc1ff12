import { HttpClient } from '@angular/common/http';
import { Injectable, inject, signal } from '@angular/core';
import { Router } from '@angular/router';
import { AuthService } from 'ngx-bearer';
import type { MockLogEntry } from 'ngx-bearer/msw';
import { firstValueFrom } from 'rxjs';
import { BACKEND } from '../chosen-backend';

/** Long enough to read a line. */
const BEAT_MS = 900;
const PATIENCE_MS = 10_000;

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

const fieldNamed = (name: string): HTMLInputElement | null =>
  document.querySelector(`main [name=${name}]`);

/** What a story acts with. It works the app's own pages, as a user would. */
@Injectable({ providedIn: 'root' })
export class Stage {
  readonly auth = inject(AuthService);
  private readonly backend = inject(BACKEND);
  readonly server = this.backend.server;
  readonly lines = signal<string[]>([]);
  private readonly http = inject(HttpClient);
  private readonly router = inject(Router);

  private isInterrupted = false;

  /** Starts each story from the same server, whatever was tried before. */
  async clear(): Promise<void> {
    this.isInterrupted = false;
    this.lines.set([]);
    await this.auth.ready();
    await this.server.setOutage(null);
    await this.auth.logout();
    await this.backend.reset();
  }

  /** Takes back the trouble that a story makes. */
  async tidy(): Promise<void> {
    await this.server.setOutage(null);
    if (this.backend.dialect.secondFactor) await this.server.requireCode('viewer', null);
  }

  /** The story's next move throws. */
  interrupt(): void {
    this.isInterrupted = true;
  }

  goOn(): void {
    if (this.isInterrupted) throw new Error('The story was interrupted.');
  }

  async say(line: string): Promise<void> {
    this.goOn();
    this.lines.update((lines) => [...lines, line]);
    await pause(BEAT_MS);
    this.goOn();
  }

  async open(url: string): Promise<void> {
    this.goOn();
    await this.router.navigateByUrl(url);
  }

  signIn(username: string): Promise<void> {
    this.goOn();
    return this.auth.login({ username, password: username });
  }

  async sendAtOnce(count: number): Promise<void> {
    await Promise.allSettled(
      Array.from({ length: count }, () => firstValueFrom(this.http.get('api/notes'))),
    );
  }

  async fill(fields: Record<string, string>): Promise<void> {
    for (const [name, value] of Object.entries(fields)) {
      const field = await this.until(() => fieldNamed(name));
      // A form that has just appeared sets its first values a moment later.
      await pause(50);
      Object.assign(field, { value }).dispatchEvent(new Event('input', { bubbles: true }));
    }
  }

  /** Submits the form that this field is in. */
  submit(name: string): void {
    this.goOn();
    fieldNamed(name)?.form?.requestSubmit();
  }

  async until<T>(look: () => T | Promise<T>): Promise<NonNullable<T>> {
    for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await pause(50)) {
      this.goOn();
      const found = await look();
      if (found) return found;
    }
    throw new Error('The story is stuck.');
  }

  /** How many calls in the mock server's log have these fields. */
  async count(wanted: Partial<MockLogEntry>): Promise<number> {
    const matches = (entry: MockLogEntry): boolean =>
      Object.entries(wanted).every(([name, value]) =>
        name === 'path'
          ? entry.path.endsWith(`${value}`)
          : entry[name as keyof MockLogEntry] === value,
      );
    return (await this.server.calls()).filter(matches).length;
  }
}
