// The one door: server rendering imports nothing else of the cookie session.
export { COOKIE_SOURCE, type CookieSource } from './cookie-source';
export { isRead } from './open-requests';
export { RENDERED } from './rendered-page';
export { ReusedReplies } from './reused-replies';
export { WhoAmI } from './who-am-i';
