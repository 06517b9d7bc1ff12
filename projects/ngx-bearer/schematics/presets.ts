/** The presets that are an argument of `withCookieSession`. Their paths start at the site's root. */
const COOKIE_PRESETS = ['djangoAllauth', 'aspNetIdentityCookie', 'laravelSanctum', 'springSession'];

export const isCookiePreset = (preset: string): boolean => COOKIE_PRESETS.includes(preset);

/** What is left to do for a preset. */
export const PRESET_NOTES: Record<string, string | undefined> = {
  oauth2: "Set your server's tokenUrl and clientId in oauth2().",
  ruoyi:
    'RuoYi asks for a captcha by default, and the login page has none. Show the image from /captchaImage and pass its code and uuid to login(), or set sys.account.captchaEnabled to false on the server.',
  aspNetIdentityCookie:
    'Add POST /logout and GET /antiforgery/token to your server. See node_modules/ngx-bearer/docs/cookie-sessions.md.',
  springSession:
    'Add GET /auth/me to your server. See node_modules/ngx-bearer/docs/cookie-sessions.md.',
};
