import { HttpClient } from '@angular/common/http';
import { Injectable, inject } from '@angular/core';
import { skipAuth } from 'ngx-bearer';
import { firstValueFrom } from 'rxjs';

@Injectable({ providedIn: 'root' })
export class AppSettings {
  private readonly http = inject(HttpClient);
  private give!: (url: string) => void;
  readonly apiUrl = new Promise<string>((resolve) => (this.give = resolve));
  words: Record<string, string> = {};

  async loadConfig() {
    const config$ = this.http.get<{ apiUrl: string }>('config.json', { context: skipAuth() });
    this.give((await firstValueFrom(config$)).apiUrl);
  }

  useApiAt(url: string) {
    this.give(url);
  }

  async loadWords() {
    this.words = await firstValueFrom(this.http.get<Record<string, string>>('en.json'));
  }
}
