import { TestBed } from '@angular/core/testing';
import { AuthService, injectLogin, injectStepUp, withStepUp } from 'ngx-bearer';
import { injectAccount, injectTotp } from 'ngx-bearer/account';
import { standardSteps } from 'ngx-bearer/contracts';
import { injectPasskeys } from 'ngx-bearer/passkeys';
import { AuthTestingController, provideAuthTesting } from 'ngx-bearer/testing';
import { settle } from '../../spec/fake-clock';
import { track } from '../../spec/outcomes';

describe("the testing kit's account", () => {
  function start(...given: Parameters<typeof provideAuthTesting>) {
    TestBed.configureTestingModule({ providers: [provideAuthTesting(...given)] });
    return TestBed.runInInjectionContext(() => ({
      kit: TestBed.inject(AuthTestingController),
      auth: TestBed.inject(AuthService),
      account: injectAccount(),
      login: injectLogin(),
      totp: injectTotp(),
      passkeys: injectPasskeys(),
      stepUp: injectStepUp(),
    }));
  }

  it('lets each call succeed, with the usual outcome or a given one', async () => {
    const { kit, account, auth } = start({ user: null });
    const outcomes: unknown[] = [];
    kit.answerNextAccountCall('confirm-email');
    for (const call of [
      'signUp',
      'verifyEmail',
      'resendVerification',
      'forgotPassword',
      'signUp',
    ]) {
      await account[call]({ email: 'e' });
      outcomes.push(account.outcome());
    }
    expect(outcomes).toEqual(['confirm-email', 'done', 'confirm-email', 'done', 'signed-in']);
    expect([auth.isAuthenticated(), kit.accountCalls()[0]]).toEqual([
      true,
      { name: 'signUp', fields: { email: 'e' } },
    ]);
  });

  it('fails one call, with field errors or as an outage', async () => {
    const { kit, account } = start();
    kit.failNextAccountCall('No', { password: ['Short'] });
    await account.changePassword({});
    expect(account.fieldErrors()).toEqual({ password: ['Short'] });
    kit.failNextAccountCall(undefined, undefined, 'unavailable');
    expect([
      await account.changePassword({}),
      account.error()?.reply?.status,
      await account.changePassword({}),
    ]).toEqual([false, 503, true]);
  });

  it('opens a step, whose wrong code looks like a real refusal', async () => {
    const { kit, account } = start({ user: null });
    kit.askForCode('123456', { kind: 'verify-email' });
    await account.signUp({});
    await account.answer({ code: '1' });
    const { code, reason, reply } = account.error()!;
    expect({ code, reason, status: reply?.status, step: account.step()?.kind }).toEqual({
      code: 'rejected',
      reason: 'wrong-code',
      status: 400,
      step: 'verify-email',
    });
    expect([await account.answer({ code: '123456' }), account.outcome()]).toEqual([
      true,
      'signed-in',
    ]);
  });

  it('sets up an authenticator through a step-up', async () => {
    const { kit, totp, stepUp } = start();
    kit.demandStepUp('secret');
    await totp.load();
    const beginning = track(totp.begin());
    await settle();
    expect([
      await stepUp.answer({ password: 'wrong' }),
      beginning.settled,
      await stepUp.answer({ password: 'secret' }),
    ]).toEqual([false, false, true]);
    await settle();
    expect([
      await totp.confirm({ code: '1' }),
      await totp.confirm({ code: '123456' }),
      totp.recoveryCodes()?.length,
    ]).toEqual([false, true, 2]);
    await totp.turnOff();
    kit.setAuthenticator({ isOn: true });
    await totp.load();
    expect(totp.isOn()).toBeTrue();
  });

  it('fails a held updateWith at a cancel', async () => {
    const { kit, auth, stepUp } = start();
    kit.demandStepUp('123456', ['totp']);
    const update = track(auth.updateWith({ url: '/email' }));
    await settle();
    expect([stepUp.step()?.methods, await stepUp.answer({ code: '1' })]).toEqual([['totp'], false]);
    stepUp.cancel();
    await settle();
    expect([update.error.code, stepUp.step()]).toEqual(['rejected', null]);
  });

  it('refuses a demand beside the real feature', () => {
    const { kit } = start({}, { contract: standardSteps() }, withStepUp());
    expect(() => kit.demandStepUp('secret')).toThrowError(/Leave that feature out/);
  });

  it('stands in for a passkey', async () => {
    const { kit, auth, login, passkeys } = start({ user: null });
    kit.closeNextPasskeyPrompt();
    expect([
      await passkeys.signIn({ autofill: true }),
      await passkeys.signIn(),
      passkeys.error(),
      await passkeys.signIn(),
    ]).toEqual([false, false, null, true]);
    kit.setPasskeys([{ id: '1', name: 'Phone' }]);
    await passkeys.load();
    await passkeys.add({ name: 'Laptop' });
    await passkeys.remove('1');
    expect(passkeys.list()!.map(({ name }) => name)).toEqual(['Laptop']);

    kit.signOut();
    kit.askForCode('123456', { methods: ['passkey'] });
    await login.submit({});
    expect([await passkeys.answer(login), auth.isAuthenticated()]).toEqual([true, true]);
  });
});
