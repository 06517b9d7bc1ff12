import { HttpClient } from '@angular/common/http';
import { Injectable, inject, signal } from '@angular/core';
import { tap } from 'rxjs';

@Injectable({ providedIn: 'root' })
export class Menu {
  private readonly http = inject(HttpClient);
  readonly items = signal<string[]>([]);

  load() {
    return this.http.get<string[]>('/menu').pipe(tap((items) => this.items.set(items)));
  }
}
