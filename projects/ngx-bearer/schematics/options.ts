/** As in schema.json, which holds the defaults. */
export interface Options {
  project?: string;
  apiUrl?: string;
  preset: string;
  login: boolean;
  devtools: boolean;
  reload: boolean;
  mock: boolean;
  refreshWorker: boolean;
}

/** A route that opens a login page. */
export interface LoginRoute {
  file: string;
  /** Absent if no way to it was found from the root. */
  url?: string;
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
  angularMajor: number;
  /** Where the installed package keeps its scripts. */
  packageFolder: string;
}
