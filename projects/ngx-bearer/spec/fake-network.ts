import {
  HttpBackend,
  HttpErrorResponse,
  HttpEvent,
  HttpEventType,
  HttpHeaders,
  HttpRequest,
  HttpResponse,
} from '@angular/common/http';
import { Observable, Subscriber } from 'rxjs';
import { settle } from './fake-clock';

/** A request that the test answers when it chooses to. */
export class Exchange {
  answered = false;

  constructor(
    readonly request: HttpRequest<any>,
    readonly subscriber: Subscriber<HttpEvent<unknown>>,
  ) {}

  get token() {
    return this.request.headers.get('Authorization')?.replace('Bearer ', '') ?? null;
  }

  get cancelled() {
    return this.subscriber.closed && !this.answered;
  }

  /** Status 0 is a network error. Only the fetch backend says whether a reply was redirected. */
  reply(status: number, body: any = null, headers: Record<string, string> = {}, byFetch = false) {
    const asText = this.request.responseType === 'text' && typeof body !== 'string';
    const payload = asText ? (body === null ? '' : JSON.stringify(body)) : body;
    const init = {
      status,
      url: this.request.url,
      headers: new HttpHeaders(headers),
      redirected: byFetch ? false : undefined,
    };
    this.answered = true;
    if (status >= 200 && status < 300) {
      this.subscriber.next(new HttpResponse({ ...init, body: payload }));
      this.subscriber.complete();
    } else {
      this.subscriber.error(new HttpErrorResponse({ ...init, error: payload }));
    }
    return settle();
  }
}

export class FakeNetwork implements HttpBackend {
  readonly all: Exchange[] = [];
  onRequest?: (exchange: Exchange) => void;

  handle(request: HttpRequest<unknown>) {
    return new Observable<HttpEvent<unknown>>((subscriber) => {
      const exchange = new Exchange(request, subscriber);
      this.all.push(exchange);
      subscriber.next({ type: HttpEventType.Sent });
      this.onRequest?.(exchange);
    });
  }

  sent(path = '') {
    return this.all.filter(({ request }) => request.url.endsWith(path));
  }

  open(path = '') {
    return this.sent(path).filter(({ subscriber }) => !subscriber.closed);
  }

  /** The one unanswered request to a path. */
  one(path: string) {
    const found = this.open(path);
    if (found.length !== 1)
      throw new Error(`Expected one open request to ${path}, found ${found.length}.`);
    return found[0];
  }
}
