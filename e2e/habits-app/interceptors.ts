import { type HttpHandler, type HttpInterceptor, type HttpRequest } from '@angular/common/http';
import { Injectable, inject, signal } from '@angular/core';
import { catchError, from, switchMap, tap, throwError } from 'rxjs';
import { AppSettings } from './app-settings';

export const toasts = signal<string[]>([]);

@Injectable()
export class BaseUrlInterceptor implements HttpInterceptor {
  private readonly settings = inject(AppSettings);

  intercept(request: HttpRequest<unknown>, next: HttpHandler) {
    if (request.url.endsWith('.json')) return next.handle(request);
    return from(this.settings.apiUrl).pipe(
      switchMap((base) =>
        next.handle(request.clone({ url: base.replace(/\/$/, '') + request.url })),
      ),
    );
  }
}

@Injectable()
export class RethrowInterceptor implements HttpInterceptor {
  intercept(request: HttpRequest<unknown>, next: HttpHandler) {
    return next.handle(request).pipe(catchError(({ error }) => throwError(() => error)));
  }
}

@Injectable()
export class ToastInterceptor implements HttpInterceptor {
  intercept(request: HttpRequest<unknown>, next: HttpHandler) {
    const show = (error: Error) => toasts.update((shown) => [...shown, error.message]);
    return next.handle(request).pipe(tap({ error: show }));
  }
}
