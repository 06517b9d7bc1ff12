import {
  ApplicationRef,
  DestroyRef,
  type EnvironmentInjector,
  Injector,
  afterEveryRender,
  createComponent,
} from '@angular/core';
import { DEVTOOLS, type Devtools } from './devtools';
import { Panel } from './panel';
import { STYLES } from './styles';

/**
 * Puts the panel on the page, in a shadow root made by hand: Angular copies the styles of the app's
 * components into each one that it makes itself.
 */
export function mountPanel(injector: EnvironmentInjector, devtools: Devtools): void {
  const host = document.createElement('ngx-bearer-devtools');
  const shadow = host.attachShadow({ mode: 'open' });
  // Unlike a style element, this passes a strict Content-Security-Policy.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  shadow.adoptedStyleSheets = [sheet];

  const panel = createComponent(Panel, {
    environmentInjector: injector,
    elementInjector: Injector.create({ providers: [{ provide: DEVTOOLS, useValue: devtools }] }),
    hostElement: shadow.appendChild(document.createElement('div')),
  });
  injector.get(ApplicationRef).attachView(panel.hostView);

  // The app may render the container late, or anew.
  const place = (): void => {
    const parent = document.querySelector(devtools.container ?? 'body');
    if (parent && host.parentNode !== parent) parent.append(host);
  };
  afterEveryRender(place, { injector });
  injector.get(DestroyRef).onDestroy(() => {
    panel.destroy();
    host.remove();
  });
}
