import { ElementRef, Injector, afterNextRender, inject } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { NavigationEnd, Router } from '@angular/router';
import { AuthService } from 'ngx-bearer';
import { filter, merge, skip } from 'rxjs';

/** After a navigation or a sign-out, moves a focus that is lost, or still in the header, to the heading. */
export function focusHeadings(): void {
  const app = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  const injector = inject(Injector);
  const focus = (): void => {
    if (!document.activeElement?.matches('body, header *')) return;
    const heading = app.querySelector('h1');
    heading?.setAttribute('tabindex', '-1');
    heading?.focus({ preventScroll: true });
  };
  merge(
    inject(Router).events.pipe(
      filter((event) => event instanceof NavigationEnd),
      skip(1),
    ),
    inject(AuthService).events$.pipe(filter(({ type }) => type === 'signed-out')),
  )
    .pipe(takeUntilDestroyed())
    .subscribe(() => afterNextRender(focus, { injector }));
}
