import {
  aspNetIdentityAccount,
  djangoAllauthAccount,
  injectAccount,
  injectTotp,
  jhipsterAccount,
  laravelFortifyAccount,
} from 'ngx-bearer/account';
import { answered, inTab, linesOf, withAccount } from '../../../spec/account-tab';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { grantFor } from '../../../spec/routed-tab';

const ALLAUTH = '/api/_allauth/browser/v1';
const CHANGE = { currentPassword: 'old', password: 'new' };
const CODES = ['one', 'two'];
const problem = (type: string) => ({
  type: `https://www.jhipster.tech/problem/${type}`,
  title: 'No',
});

// Real servers prove these in e2e/interop and e2e/real-apps, all but Fortify's authenticator.
describe("the account's presets", () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));

  async function play(preset, make, call: string, fields, replies) {
    const tab = await browser.signedIn(grantFor('editor', 1), {}, [withAccount(preset())]);
    const form: any = inTab(tab, make);
    await answered(browser.network, form[call](fields), ...replies);
    return { form, sent: linesOf(browser.network, 1) };
  }

  for (const [preset, call, fields, replies, sent, result] of [
    [
      djangoAllauthAccount,
      'signUp',
      { captcha: 'c' },
      [[200]],
      `POST ${ALLAUTH}/auth/signup {"captcha":"c"}`,
      'done',
    ],
    [
      djangoAllauthAccount,
      'verifyEmail',
      { key: 'k' },
      [[401]],
      `POST ${ALLAUTH}/auth/email/verify {"key":"k"}`,
      'done',
    ],
    [
      djangoAllauthAccount,
      'resetPassword',
      {},
      [[200]],
      `POST ${ALLAUTH}/auth/password/reset {}`,
      'done',
    ],
    [
      djangoAllauthAccount,
      'forgotPassword',
      {},
      [[401]],
      `POST ${ALLAUTH}/auth/password/request {}`,
      'done',
    ],
    [
      djangoAllauthAccount,
      'resendVerification',
      {},
      [[200]],
      `PUT ${ALLAUTH}/account/email {}`,
      'confirm-email',
    ],
    [
      djangoAllauthAccount,
      'changePassword',
      CHANGE,
      [[400, { errors: [{ param: 'new_password', message: 'No' }] }]],
      `POST ${ALLAUTH}/account/password/change {"current_password":"old","new_password":"new"}`,
      { password: ['No'] },
    ],
    [aspNetIdentityAccount, 'signUp', {}, [[200]], 'POST /api/register {}', 'confirm-email'],
    [
      aspNetIdentityAccount,
      'signUp',
      {},
      [[400, { title: 'x', errors: { DuplicateUserName: ['No'], PasswordTooShort: ['Short'] } }]],
      'POST /api/register {}',
      { email: ['No'], password: ['Short'] },
    ],
    [
      aspNetIdentityAccount,
      'verifyEmail',
      { code: 'c' },
      [[200, 'Thank you']],
      'GET /api/confirmEmail?code=c',
      'done',
    ],
    [
      aspNetIdentityAccount,
      'resetPassword',
      { code: 'c', password: 'new' },
      [[400, { title: 'x', errors: { InvalidToken: ['No'] } }]],
      'POST /api/resetPassword {"resetCode":"c","newPassword":"new"}',
      { invalidToken: ['No'] },
    ],
    [
      aspNetIdentityAccount,
      'changePassword',
      CHANGE,
      [[400, { title: 'x', errors: { PasswordMismatch: ['No'] } }]],
      'POST /api/manage/info {"oldPassword":"old","newPassword":"new"}',
      { currentPassword: ['No'] },
    ],
    [
      aspNetIdentityAccount,
      'changePassword',
      CHANGE,
      [
        [200, { email: 'e' }],
        [200, grantFor('editor', 2)],
      ],
      'POST /api/auth/login {"email":"e","password":"new"}',
      'signed-in',
    ],
    [
      laravelFortifyAccount,
      'signUp',
      { password: 'p' },
      [[201]],
      'POST /api/register {"password_confirmation":"p","password":"p"}',
      'done',
    ],
    [
      laravelFortifyAccount,
      'verifyEmail',
      { id: '7', hash: 'h', signature: 's', expires: '1' },
      [[204]],
      'GET /api/email/verify/7/h?expires=1&signature=s',
      'done',
    ],
    [laravelFortifyAccount, 'verifyEmail', { id: '..', hash: 'h' }, [], undefined, {}],
    [
      laravelFortifyAccount,
      'resendVerification',
      {},
      [[204]],
      'POST /api/email/verification-notification {}',
      'done',
    ],
    [
      laravelFortifyAccount,
      'resendVerification',
      {},
      [[202]],
      'POST /api/email/verification-notification {}',
      'confirm-email',
    ],
    [laravelFortifyAccount, 'resetPassword', {}, [[200]], 'POST /api/reset-password {}', 'done'],
    [
      laravelFortifyAccount,
      'changePassword',
      { currentPassword: 'old' },
      [[422, { errors: { current_password: ['No'], password: ['Short'] } }]],
      'PUT /api/user/password {"current_password":"old"}',
      { currentPassword: ['No'], password: ['Short'] },
    ],
    [
      jhipsterAccount,
      'signUp',
      { username: 'u' },
      [[201]],
      'POST /api/register {"login":"u","langKey":"en"}',
      'confirm-email',
    ],
    [
      jhipsterAccount,
      'signUp',
      {},
      [[400, problem('login-already-used')]],
      'POST /api/register {"langKey":"en"}',
      { username: ['No'] },
    ],
    [
      jhipsterAccount,
      'signUp',
      {},
      [[400, { fieldErrors: [{ field: 'login', message: 'Odd' }] }]],
      'POST /api/register {"langKey":"en"}',
      { username: ['Odd'] },
    ],
    ...[
      ['Incorrect password', 'Incorrect password'],
      ["400 BAD_REQUEST, ProblemDetailWithCause[title='Bad Request']", 'This is not accepted.'],
    ].map(([detail, message]) => [
      jhipsterAccount,
      'resetPassword',
      { password: 'a' },
      [[400, { ...problem('invalid-password'), title: 'Bad Request', detail }]],
      'POST /api/account/reset-password/finish {"newPassword":"a"}',
      { password: [message] },
    ]),
    [jhipsterAccount, 'verifyEmail', { key: 'k' }, [[200]], 'GET /api/activate?key=k', 'done'],
    [
      jhipsterAccount,
      'forgotPassword',
      { email: 'e' },
      [[200]],
      'POST /api/account/reset-password/init e',
      'done',
    ],
    [
      jhipsterAccount,
      'resetPassword',
      { key: 'k', password: 'new' },
      [[200]],
      'POST /api/account/reset-password/finish {"newPassword":"new","key":"k"}',
      'done',
    ],
    [
      jhipsterAccount,
      'changePassword',
      CHANGE,
      [[400, problem('invalid-password')]],
      'POST /api/account/change-password {"newPassword":"new","currentPassword":"old"}',
      { currentPassword: ['No'] },
    ],
  ] as any) {
    it(`${preset.name}: ${call} comes to ${JSON.stringify(result)} after ${replies[0]?.[0]}`, async () => {
      const played = await play(preset, injectAccount, call, fields, replies);
      expect({
        sent: played.sent.at(-1),
        result: played.form.outcome() ?? played.form.fieldErrors(),
      }).toEqual({ sent, result });
    });
  }

  const URI = 'otpauth://totp/x?secret=KEY';
  const factors = `${ALLAUTH}/account/authenticators`;
  for (const [preset, call, replies, sent, facts] of [
    [
      djangoAllauthAccount,
      'load',
      [[200, { data: [{ type: 'totp' }] }]],
      [`GET ${factors}`],
      { isOn: true },
    ],
    [
      djangoAllauthAccount,
      'begin',
      [[404, { meta: { secret: 'KEY', totp_url: URI } }]],
      [`GET ${factors}/totp`],
      { isOn: false, key: 'KEY' },
    ],
    [djangoAllauthAccount, 'begin', [[200, {}]], [`GET ${factors}/totp`], { isOn: true }],
    [
      djangoAllauthAccount,
      'confirm',
      [[200], [200, { data: { unused_codes: CODES } }]],
      [`POST ${factors}/totp {"code":"1"}`, `GET ${factors}/recovery-codes`],
      { isOn: true, codes: CODES },
    ],
    [djangoAllauthAccount, 'confirm', [[200], [503]], jasmine.any(Array), { isOn: true }],
    [djangoAllauthAccount, 'turnOff', [[200]], [`DELETE ${factors}/totp`], { isOn: false }],
    [
      djangoAllauthAccount,
      'newRecoveryCodes',
      [[200, {}]],
      [`POST ${factors}/recovery-codes`],
      { isOn: null },
    ],
    [
      aspNetIdentityAccount,
      'load',
      [[200, { isTwoFactorEnabled: false, sharedKey: 'KEY' }]],
      ['POST /api/manage/2fa {}'],
      { isOn: false },
    ],
    [
      aspNetIdentityAccount,
      'begin',
      [[200, { isTwoFactorEnabled: false, sharedKey: 'KEY' }]],
      ['POST /api/manage/2fa {}'],
      { isOn: false, key: 'KEY' },
    ],
    [
      aspNetIdentityAccount,
      'confirm',
      [[400, { errors: { InvalidTwoFactorCode: ['No'] } }]],
      jasmine.any(Array),
      { isOn: null, errors: { code: ['No'] } },
    ],
    [
      aspNetIdentityAccount,
      'turnOff',
      [[200, {}]],
      ['POST /api/manage/2fa {"resetSharedKey":true}'],
      { isOn: false },
    ],
    [
      aspNetIdentityAccount,
      'newRecoveryCodes',
      [[200, { isTwoFactorEnabled: true, recoveryCodes: CODES }]],
      jasmine.any(Array),
      { isOn: true, codes: CODES },
    ],
    [
      laravelFortifyAccount,
      'load',
      [[200, { two_factor_confirmed_at: '2026' }]],
      ['GET /api/api/user'],
      { isOn: true },
    ],
    [laravelFortifyAccount, 'load', [[200, {}]], ['GET /api/api/user'], { isOn: false }],
    [
      laravelFortifyAccount,
      'begin',
      [[200], [200, { url: URI }]],
      ['POST /api/user/two-factor-authentication {"code":"1"}', 'GET /api/user/two-factor-qr-code'],
      { isOn: null, key: 'KEY' },
    ],
    [
      laravelFortifyAccount,
      'confirm',
      [[200], [200, CODES]],
      jasmine.any(Array),
      { isOn: true, codes: CODES },
    ],
    [laravelFortifyAccount, 'confirm', [[200], [403]], jasmine.any(Array), { isOn: true }],
    [
      laravelFortifyAccount,
      'turnOff',
      [[200]],
      ['DELETE /api/user/two-factor-authentication'],
      { isOn: false },
    ],
    [
      laravelFortifyAccount,
      'newRecoveryCodes',
      [[200], [200, CODES]],
      ['POST /api/user/two-factor-recovery-codes', 'GET /api/user/two-factor-recovery-codes'],
      { isOn: null },
    ],
  ] as any) {
    it(`${preset.name}: the authenticator's ${call} gives ${JSON.stringify(facts)} after ${replies.map(([status]) => status)}`, async () => {
      const { form, sent: lines } = await play(preset, injectTotp, call, { code: '1' }, replies);
      expect({
        sent: lines,
        isOn: form.isOn(),
        key: form.secret()?.key,
        codes: form.recoveryCodes(),
        errors: form.fieldErrors(),
      }).toEqual({ sent, key: undefined, codes: null, errors: {}, ...facts });
    });
  }
});
