import {
  type Signal,
  TemplateRef,
  ViewContainerRef,
  computed,
  effect,
  inject,
  untracked,
} from '@angular/core';
import { AuthService } from '../../core';

/** Renders the host's template while `allows` holds, else the other one; neither while restoring. */
export function showWhen(
  allows: (auth: AuthService) => boolean,
  otherwise: Signal<TemplateRef<unknown> | null | undefined>,
): void {
  const auth = inject(AuthService);
  const own = inject<TemplateRef<unknown>>(TemplateRef);
  const container = inject(ViewContainerRef);
  const shown = computed(() => {
    if (auth.status() === 'restoring') return null;
    return allows(auth) ? own : otherwise();
  });

  effect(() => {
    const template = shown();
    untracked(() => {
      container.clear();
      if (template) container.createEmbeddedView(template);
    });
  });
}
