import { GeneratedApp, addNotesPage } from '../support/generated-app';

/** What `ng add` has printed for each app. */
export const printed: Record<string, string> = {};

const appFor = (preset: string, options: object) =>
  GeneratedApp.lazy(`account-${preset}`, async (app) => {
    await app.add({ preset, account: true, devtools: false, ...options });
    printed[preset] = app.log();
    addNotesPage(app);
  });

/** New apps whose account pages have no hand-written line. */
export const APPS = {
  djangoAllauth: appFor('djangoAllauth', { passkeys: true }),
  aspNetIdentityCookie: appFor('aspNetIdentityCookie', {}),
  laravelSanctum: appFor('laravelSanctum', {}),
  springSession: appFor('springSession', { passkeys: true }),
  standard: appFor('standard', { mock: true }),
};

/** Serves one of them before a backend, which `start` gets the app's origin for. */
export async function serve(
  preset: keyof typeof APPS,
  servers,
  start?: (origin: string) => Promise<string>,
) {
  const site = await (await APPS[preset]()).serve(servers);
  site.backend = (await start?.(site.origin)) ?? '';
  return site;
}
