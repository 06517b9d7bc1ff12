import { ChangeDetectionStrategy, Component, inject, resource } from '@angular/core';
import type { AnyBackendName } from '../backend/create-backend';
import { servers } from '../dialects/servers';
import { odditiesOf } from './backend-facts';
import { BACKEND, chooseBackend } from './chosen-backend';
import { LAST_EXCHANGE } from './watch-wire';

const NO_CONTRACT = "// The default contract serves this mode.\nprovideAuth({ apiUrl: 'api' });";
const STANDARD_SETUPS: Partial<Record<AnyBackendName, string>> = {
  standard: NO_CONTRACT,
  'refresh-token': NO_CONTRACT,
  'refresh-cookie':
    "provideAuth({\n  apiUrl: 'api',\n  storage: 'memory',\n  contract: { withCredentials: true },\n});",
  'cookie-session': "provideAuth({ apiUrl: 'api' }, withCookieSession());",
};

@Component({
  selector: 'app-backend-card',
  template: `
    <div class="row">
      <h3><label for="backend">Backend</label></h3>
      <select id="backend" #choice>
        @for (group of groups; track group.label) {
          <optgroup [label]="group.label">
            @for (name of group.names; track name) {
              <option [selected]="name === current">{{ name }}</option>
            }
          </optgroup>
        }
      </select>
      <button type="button" (click)="choose(choice.value)">Switch</button>
    </div>
    @if (oddities) {
      <p class="muted" data-testid="oddities">
        <code>{{ current }}</code>: {{ oddities }}
      </p>
    }
    <details>
      <summary>Its contract</summary>
      <pre data-testid="contract">{{
        source.hasValue()
          ? source.value()
          : source.error()
            ? 'The source could not be loaded.'
            : 'Loading…'
      }}</pre>
    </details>
    <details>
      <summary>Last exchange on the wire</summary>
      <pre data-testid="exchange">{{ exchange() || 'None yet.' }}</pre>
    </details>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BackendCard {
  protected readonly exchange = inject(LAST_EXCHANGE);
  protected readonly current = inject(BACKEND).name;
  protected readonly oddities = odditiesOf(inject(BACKEND)).join(' ');
  protected readonly choose = chooseBackend;
  protected readonly groups = [
    { label: 'Standard modes', names: Object.keys(STANDARD_SETUPS) },
    { label: 'Dialects', names: Object.keys(servers).filter((name) => !(name in STANDARD_SETUPS)) },
  ];
  protected readonly source = resource({
    loader: async () => STANDARD_SETUPS[this.current] ?? loadSource(this.current),
  });
}

async function loadSource(name: string): Promise<string> {
  const response = await fetch(`contracts/${name}/contract.ts`);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response.text();
}
