import { HttpErrorResponse } from '@angular/common/http';
import { HttpResponse, http } from 'msw';
import { firstValueFrom } from 'rxjs';
import { TRANSPORTS, useMswTabs } from '../../../spec/msw-tabs';
import { failureOf } from '../../../spec/outcomes';
import { warnings } from '../../../spec/fake-browser';

const classify = ({ status, body }) =>
  body === 'no permission' || Number(body?.code) === 403
    ? 'forbidden'
    : Number(body?.code) === 401
      ? 'unauthenticated'
      : Number(body?.code) === 500 || status === 502
        ? 'unavailable'
        : null;

for (const transport of TRANSPORTS) {
  describe(`replies as servers send them, over ${transport}`, () => {
    const apps = useMswTabs();

    async function signedIn(reply: () => Response, contract: object = {}) {
      apps.serve(http.all('/api/data', reply));
      const app = apps.open({ contract: { refresh: null, classify, ...contract } }, transport);
      await app.auth.setSession({ accessToken: 'a1' });
      return app;
    }

    for (const responseType of ['json', 'text', 'blob', 'arraybuffer']) {
      for (const [name, reply, status] of [
        ['a code inside 200', () => HttpResponse.json({ code: 401 }), 401],
        [
          'a string code after a byte-order mark',
          () => HttpResponse.text('\uFEFF{"code":"403"}'),
          403,
        ],
        ['plain text', () => HttpResponse.text('no permission'), 403],
        ['a code inside 500', () => HttpResponse.json({ code: 403 }, { status: 500 }), 403],
        ['a fault inside 200', () => HttpResponse.json({ code: 500 }), 503],
        [
          'an HTML error page',
          () => HttpResponse.html('<h1>Bad gateway</h1>', { status: 502 }),
          502,
        ],
      ] as const) {
        it(`turns ${name} into a ${status} for a ${responseType} request`, async () => {
          const app = await signedIn(reply);
          const error = await failureOf(app.get('/api/data', { responseType }));
          expect(error).toBeInstanceOf(HttpErrorResponse);
          expect([error.status, app.auth.isAuthenticated()]).toEqual([status, status !== 401]);
        });
      }
    }

    it('reads JSON behind a guard line when it asks for text', async () => {
      const app = await signedIn(() => HttpResponse.text(`)]}',\n{"a":1}`), { plainText: true });
      expect(await app.get('/api/data')).toEqual({ a: 1 });
    });

    for (const size of [10, 100_000]) {
      it(`delivers a download of ${size} bytes intact`, async () => {
        const app = await signedIn(() => new Response(new Uint8Array(size).fill(255)));
        const blob = await app.get('/api/data', { responseType: 'blob' });
        expect(new Uint8Array(await blob.arrayBuffer()).filter((byte) => byte === 255).length).toBe(
          size,
        );
      });
    }

    it('never sends a POST twice to read its text', async () => {
      spyOn(console, 'warn');
      const reply = jasmine.createSpy().and.callFake(() => HttpResponse.text('no permission'));
      const error = await failureOf(
        firstValueFrom((await signedIn(reply)).http.post('/api/data', {})),
      );
      expect([error.status, reply.calls.count()]).toEqual([transport === 'xhr' ? 403 : 200, 1]);
      expect(warnings()).toMatch(transport === 'xhr' ? /^$/ : /^[^\n]*plainText[^\n]*$/);
    });

    it('with plainText, reads a refusal of a POST, and other replies as Angular would', async () => {
      const replies = [
        HttpResponse.text('no permission'),
        HttpResponse.json({ id: 1 }),
        new Response(null),
        HttpResponse.json({ why: 'taken' }, { status: 409 }),
        HttpResponse.text('oops'),
      ];
      const app = await signedIn(() => replies.shift()!, { plainText: true });
      const post = () => firstValueFrom(app.http.post<unknown>('/api/data', {}));
      expect((await failureOf(post())).status).toBe(403);
      expect([await post(), await post()]).toEqual([{ id: 1 }, null]);
      expect((await failureOf(post())).error).toEqual({ why: 'taken' });
      expect((await failureOf(post())).error.text).toBe('oops');
    });

    it('signs in on a 201 with text/plain JSON and a byte-order mark', async () => {
      apps.serve(
        http.post('/api/auth/login', () =>
          HttpResponse.text('\uFEFF{"token":"a1"}', { status: 201 }),
        ),
      );
      const app = apps.open({}, transport);
      await app.login('editor');
      expect(await app.auth.getAccessToken()).toBe('a1');
    });

    for (const encoding of ['body', 'form']) {
      it(`delivers any password intact in a ${encoding}`, async () => {
        const password = 'a+b &c=d%20"密码🔑';
        let received;
        apps.serve(
          http.post('/api/login', async ({ request }) => {
            received =
              encoding === 'form'
                ? Object.fromEntries((await request.formData()) as any)
                : await request.json();
            return HttpResponse.json({ token: 'a1' });
          }),
        );
        await apps
          .open(
            { contract: { login: (fields) => ({ url: 'login', [encoding]: fields }) } },
            transport,
          )
          .auth.login({ password, captcha: undefined });
        expect(received).toEqual({ password });
      });
    }
  });
}
