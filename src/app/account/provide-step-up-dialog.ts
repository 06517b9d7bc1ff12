import {
  APP_BOOTSTRAP_LISTENER,
  ApplicationRef,
  type Provider,
  createComponent,
  effect,
  inject,
} from '@angular/core';
import { injectStepUp } from 'ngx-bearer';

/** Loads the step-up dialog when it is first needed, and adds it to the page. */
export function provideStepUpDialog(): Provider {
  return { provide: APP_BOOTSTRAP_LISTENER, useFactory: watchForDemand, multi: true };
}

function watchForDemand(): () => void {
  const app = inject(ApplicationRef);
  const stepUp = injectStepUp();
  let loading: Promise<void> | undefined;

  const addDialog = async (): Promise<void> => {
    const { StepUpDialog } = await import('./step-up-dialog');
    const dialog = createComponent(StepUpDialog, { environmentInjector: app.injector });
    document.body.append(dialog.location.nativeElement);
    app.attachView(dialog.hostView);
  };
  const show = (): void => {
    if (!stepUp.step()) return;
    loading ??= addDialog().catch(() => {
      // With no dialog, the request would wait for ever.
      loading = undefined;
      stepUp.cancel();
    });
  };
  return () => void effect(show, { injector: app.injector });
}
