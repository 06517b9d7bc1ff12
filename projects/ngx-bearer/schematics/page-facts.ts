import type { App } from './options';

/** What the generated pages differ by. */
export interface PageFacts {
  loginUrl: string;
  loginBy: 'username' | 'email';
  /** Whether "remember me" starts ticked. Absent: the preset can't honour it. */
  remember: boolean | undefined;
  /** The name of the account's preset, or `'own'`. Absent: there are no account pages. */
  account: string | undefined;
  /** What a user does for a new confirmation link. */
  newLinkBy: 'address' | 'session' | 'login' | 'sign-up';
  asksName: boolean;
  totp: boolean;
  endsSessionAtTotp: boolean;
  stepUp: boolean;
  /** The name of the passkeys' preset, or `'own'`. Absent: there are none. */
  passkeys: string | undefined;
}

const OWN: Omit<PageFacts, 'loginUrl'> = {
  loginBy: 'username',
  remember: true,
  account: 'own',
  newLinkBy: 'address',
  asksName: false,
  totp: false,
  endsSessionAtTotp: false,
  stepUp: false,
  passkeys: 'own',
};
const STANDARD = { account: 'standardAccount', totp: true, stepUp: true };
const ASP_NET: Partial<PageFacts> = {
  loginBy: 'email',
  account: 'aspNetIdentityAccount',
  totp: true,
  endsSessionAtTotp: true,
};

const OF_PRESET: Record<string, Partial<PageFacts> | undefined> = {
  standard: STANDARD,
  cookieMode: { ...STANDARD, remember: undefined },
  cookieSession: { ...STANDARD, remember: undefined },
  own: { remember: undefined },
  aspNetIdentity: ASP_NET,
  aspNetIdentityCookie: ASP_NET,
  jhipster: { account: 'jhipsterAccount', newLinkBy: 'sign-up' },
  laravelJwt: { loginBy: 'email' },
  laravelSanctum: {
    loginBy: 'email',
    remember: false,
    account: 'laravelFortifyAccount',
    newLinkBy: 'session',
    asksName: true,
    totp: true,
    stepUp: true,
  },
  djangoAllauth: {
    remember: undefined,
    account: 'djangoAllauthAccount',
    newLinkBy: 'login',
    totp: true,
    stepUp: true,
    passkeys: 'djangoAllauthPasskeys',
  },
  springSession: { remember: false, account: undefined, passkeys: 'springPasskeys' },
};

/** What is asked for. Without `account`, the facts are for a login page alone. */
export interface Wanted {
  preset: string;
  loginBy?: PageFacts['loginBy'];
  account?: boolean;
  passkeys?: boolean;
}

export function factsFor(
  { preset, loginBy, account, passkeys }: Wanted,
  app: Pick<App, 'loginRoute'> = {},
): PageFacts {
  const all = { ...OWN, ...OF_PRESET[preset] };
  return {
    ...all,
    loginUrl: app.loginRoute?.url ?? '/login',
    loginBy: loginBy ?? all.loginBy,
    account: account ? all.account : undefined,
    passkeys: passkeys ? all.passkeys : undefined,
  };
}
