import { ThisDocument } from '../src/features/reload/this-document';

/** One browser tab, as `withReloadOnUserChange` sees it. Real tabs prove that part in e2e/tabs. */
export class FakeDocument {
  isHidden = false;
  isBeingLeft = false;
  reloads = 0;
  onReload?: () => void;
  private readonly items = new Map<string, string>();
  readonly storage = {
    getItem: (key: string) => this.items.get(key) ?? null,
    setItem: (key: string, value: string) => this.items.set(key, value),
  };
  readonly provider = { provide: ThisDocument, useValue: this };

  isReloadWithin = () => this.reloads > 0;
  isServed = async () => true;
  hide = () => (this.isHidden = true);
  show = () => (this.isHidden = false);

  loadAnew() {
    this.isHidden = false;
    this.reloads++;
    this.onReload?.();
  }
}
