/** As in schema.json. What the user has left out is absent. */
export type GivenOptions = Partial<Options>;

/** The options, completed by what the app has and by the defaults. */
export interface Options {
  project?: string;
  apiUrl?: string;
  preset: string;
  login: boolean;
  devtools: boolean;
  reload: boolean;
  mock: boolean;
  refreshWorker: boolean;
  loginBy?: 'username' | 'email';
  account: boolean;
  passkeys: boolean;
}

/** A route that opens a login page. */
export interface LoginRoute {
  file: string;
  /** Absent if no way to it was found from the root. */
  url?: string;
  /** The names in its `canActivate` and `canMatch`. */
  guards: string[];
}

/** What an app's `provideAuth` says. */
export interface SetUp {
  /** `'own'`: it has a contract that is no preset. */
  preset: string;
  /** Absent unless it is plain text in the call. */
  apiUrl?: string;
  isCookieSession: boolean;
  loginBy?: Options['loginBy'];
}

/** The app that is being changed. */
export interface App {
  name: string;
  apiUrl: string;
  root: string;
  sourceRoot: string;
  main: string;
  tsConfig: string;
  /** The one that the app had before. */
  loginRoute?: LoginRoute;
  /** Absent if the app has no `provideAuth` yet. */
  setUp?: SetUp;
  hasMock: boolean;
  usesWebpack: boolean;
  angularMajor: number;
  /** Where the installed package keeps its scripts. */
  packageFolder: string;
}
