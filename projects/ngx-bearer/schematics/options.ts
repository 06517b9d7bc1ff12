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

/** The app that is being changed. */
export interface App {
  name: string;
  apiUrl: string;
  root: string;
  sourceRoot: string;
  main: string;
  angularMajor: number;
  /** Where the installed package keeps its scripts. */
  packageFolder: string;
}
