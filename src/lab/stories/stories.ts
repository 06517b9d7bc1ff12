import type { AnyBackendName } from '../../backend/create-backend';
import type { Stage } from './stage';

export interface Story {
  title: string;
  summary: string;
  backend: AnyBackendName;
  /** Why that backend. */
  because: string;
  /** The set-up behind it. */
  code: string;
  /** Resolves with its figures, each counted from the mock server's log. */
  play(stage: Stage): Promise<string>;
}

const TWO_LINES =
  "provideAuth({ apiUrl: 'api' }),\nprovideHttpClient(withInterceptors([authInterceptor])),";
const NEW_PASSWORD = 'a new start';
const SAVES = { method: 'POST', path: '/drafts' };

const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count} ${count === 1 ? one : many}`;

async function lockOverDraft(stage: Stage): Promise<void> {
  await stage.signIn('editor');
  await stage.open('/editor');
  await stage.fill({ title: 'Half a thought', text: 'It would be a pity to lose this.' });
  await stage.say('The editor writes a draft.');
  await stage.server.revoke();
  stage.submit('title');
  await stage.until(stage.auth.isLocked);
  await stage.say('The server has ended the session, and refuses the save. The page locks.');
}

async function signInByForm(stage: Stage, username: string, password = username): Promise<void> {
  await stage.fill({ username, password });
  await stage.say(`The ${username} signs in.`);
  stage.submit('username');
}

async function resetPassword(stage: Stage, link: string, line: string): Promise<void> {
  await stage.open(link);
  await stage.fill({ password: NEW_PASSWORD });
  await stage.say(line);
  stage.submit('password');
  await stage.say(
    (await stage.until(() => document.querySelector('app-auth-notice'))).textContent.trim(),
  );
}

export const STORIES: Story[] = [
  {
    title: 'Twenty requests on an expired token',
    summary: 'They share one refresh, and none fails.',
    backend: 'refresh-token',
    because: 'which takes each refresh token only once',
    code: TWO_LINES,
    async play(stage) {
      await stage.signIn('editor');
      await stage.server.expire();
      await stage.say('The editor is signed in, and the server has expired the token.');
      await stage.sendAtOnce(20);
      await stage.say('The app sends twenty requests at once.');
      const sent = await stage.count({ path: '/notes', outcome: 'expired' });
      const failed = sent - (await stage.count({ path: '/notes', outcome: 'ok' }));
      return `${counted(sent, 'request')}, ${counted(await stage.count({ call: 'refresh' }), 'refresh', 'refreshes')}, ${failed} failed`;
    },
  },
  {
    title: 'An outage',
    summary: 'A refresh fails, and nobody is signed out.',
    backend: 'standard',
    because: 'the reference contract',
    code: TWO_LINES,
    async play(stage) {
      await stage.signIn('editor');
      await stage.server.setOutage(503);
      await stage.say('The editor is signed in, and the server goes down.');
      await Promise.allSettled([stage.sendAtOnce(5), stage.auth.refresh()]);
      await stage.server.setOutage(null);
      await stage.say('Five requests and a refresh get a 503. Then the server is back.');
      await stage.sendAtOnce(5);
      const [failed, worked] = [
        await stage.count({ path: '/notes', outcome: 'outage' }),
        await stage.count({ path: '/notes', outcome: 'ok' }),
      ];
      const newLogins = (await stage.count({ call: 'login' })) - 1;
      return `${counted(failed, 'request')} met the outage, ${worked} worked after it, ${counted(newLogins, 'new login')}`;
    },
  },
  {
    title: 'A session that ends over a form',
    summary: 'The page locks, and the save goes out once its user is back.',
    backend: 'standard',
    because: 'which can revoke a sign-in',
    code: "provideAuth({ apiUrl: 'api' }, withReauthentication())\n\n@if (auth.isLocked()) { <app-sign-in-dialog /> }",
    async play(stage) {
      await lockOverDraft(stage);
      await signInByForm(stage, 'editor');
      const stored = await stage.until(() => stage.count({ ...SAVES, outcome: 'ok' }));
      return `${counted(await stage.count({ ...SAVES, outcome: 'revoked' }), 'save')} refused, ${stored} stored after the sign-in`;
    },
  },
  {
    title: 'The next user',
    summary: 'Nothing of the last one is shown or sent.',
    backend: 'standard',
    because: 'which says who each user is',
    code: "provideAuth({ apiUrl: 'api' }, withReauthentication())\n\n// In a root store:\nonUserLeft(() => this.title.set(''));",
    async play(stage) {
      await lockOverDraft(stage);
      await signInByForm(stage, 'admin');
      await stage.until(() => stage.auth.hasRole('admin'));
      await stage.say('The page is built anew, with an empty form.');
      const refused = await stage.count({ ...SAVES, outcome: 'revoked' });
      return `${counted(refused, 'save')} refused, ${(await stage.count(SAVES)) - refused} sent as the next user`;
    },
  },
  {
    title: 'A second factor',
    summary: 'The login asks for a code, and a typo keeps the step.',
    backend: 'standard',
    because: 'which can ask for a code',
    code: "provideAuth({ apiUrl: 'api', contract: standardSteps() })\n\nlogin = injectLogin();\nlogin.submit({ username, password });\nlogin.answer({ code });",
    async play(stage) {
      await stage.server.requireCode('viewer');
      await stage.open('/profile');
      await signInByForm(stage, 'viewer');
      await stage.fill({ code: '654321' });
      await stage.say('The server asks for a code, and gets a wrong one.');
      stage.submit('code');
      await stage.until(() => document.querySelector('app-sign-in-form [role=alert] span'));
      await stage.fill({ code: '123 456' });
      await stage.say('The step stays. The right code is pasted, with a space in it.');
      stage.submit('code');
      await stage.until(stage.auth.isAuthenticated);
      const [wrong, right] = [
        await stage.count({ path: '/code', outcome: 'credentials' }),
        await stage.count({ path: '/code', outcome: 'ok' }),
      ];
      return `${counted(await stage.count({ path: '/login' }), 'password')}, ${counted(wrong, 'wrong code')}, ${counted(right, 'right code')}`;
    },
  },
  {
    title: 'A forgotten password',
    summary: 'A mailed link sets a new one, and works once.',
    backend: 'standard',
    because: 'which mails to the lab',
    code: 'provideAccount(standardAccount())\n\naccount = injectAccount();\naccount.forgotPassword({ email });\naccount.resetPassword({ password });',
    async play(stage) {
      await stage.open('/account/forgot-password');
      await stage.fill({ email: 'editor@example.test' });
      await stage.say('The editor asks for a link.');
      stage.submit('email');
      const { link } = await stage.until(async () => (await stage.server.mailbox()).at(-1));
      await stage.say('The mail is in the lab’s mailbox.');
      await resetPassword(
        stage,
        link,
        `The link opens a form. The new password is “${NEW_PASSWORD}”.`,
      );
      await stage.open('/');
      await resetPassword(stage, link, 'Somebody opens the same link again.');
      await stage.open('/profile');
      await signInByForm(stage, 'editor', NEW_PASSWORD);
      await stage.until(stage.auth.isAuthenticated);
      const [reset, refused] = [
        await stage.count({ path: '/reset_password', outcome: 'ok' }),
        await stage.count({ path: '/reset_password', outcome: 'invalid' }),
      ];
      return `${counted((await stage.server.mailbox()).length, 'mail')}, ${counted(reset, 'new password')}, ${counted(refused, 'spent link')} refused`;
    },
  },
];
