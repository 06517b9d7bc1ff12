import {
  HttpClient,
  type HttpInterceptorFn,
  provideHttpClient,
  withInterceptors,
} from '@angular/common/http';
import { type ApplicationConfig, ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { type CanMatchFn, RouterOutlet, provideRouter } from '@angular/router';

@Component({
  selector: 'app-root',
  imports: [RouterOutlet],
  template: '<router-outlet />',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class App {
  constructor() {
    inject(HttpClient).get('/api/notes').subscribe();
  }
}

/** The smallest app that has a router and makes a request. */
export function start(
  providers: ApplicationConfig['providers'],
  interceptors: HttpInterceptorFn[],
  canMatch: CanMatchFn[],
): ReturnType<typeof bootstrapApplication> {
  return bootstrapApplication(App, {
    providers: [
      providers,
      provideHttpClient(withInterceptors(interceptors)),
      provideRouter([{ path: 'admin', canMatch, children: [] }]),
    ],
  });
}
