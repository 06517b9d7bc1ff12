/**
 * Records that release 0.3 wrote: format version 1, with more optional fields. Every later release
 * must open them: add to this file, never edit it.
 */

/** A refresh has taken a role away, and the next one was told to wait for 60 s. */
export const STORED_BY_0_3 =
  '{"version":1,"session":{"id":"4185485717-3516380313-0","revision":"2942069347-2693591617","remember":true,"login":{"access_token":"a2","refresh_token":"r2","expires_in":100,"user":{"id":7,"name":"editor"},"roles":["viewer"],"refresh_expires_in":5000},"profile":{"id":7,"name":"editor","roles":["editor"],"permissions":["posts.write"]},"askedAt":1893456000000.09,"tokens":{"accessToken":"a2","refreshToken":"r2","refreshExpiresIn":5000},"receivedAt":1893456000000,"expiresAt":1893456100000,"attempt":"874709441-481223458","pause":{"from":1893456000000,"until":1893456060000,"status":503},"activeAt":1893456000000,"rights":{"roles":{"json":"[\\"viewer\\"]","insteadOf":"[\\"editor\\"]"}},"isProfileOutdated":true,"hasRenewed":true}}';

/** The same history, in cookie mode. */
export const STORED_BY_0_3_COOKIE_MODE =
  '{"version":1,"session":{"id":"574649316-2203393273-0","revision":"574649316-2203393273-0","tokens":{"accessToken":""},"receivedAt":0,"expiresAt":0,"remember":true,"attempt":"4137112790-3450744936","activeAt":1893456000000,"hasRenewed":true,"pause":{"from":1893456000000,"until":1893456060000,"status":503}}}';

/** Written while "who am I" was under way. */
export const STORED_BY_0_3_COOKIE_SESSION =
  '{"version":1,"session":{"id":"3322278632-890743531-0","revision":"3322278632-890743531-0","tokens":{"accessToken":""},"receivedAt":0,"expiresAt":0,"remember":true,"leasedAt":1893456000000,"holder":{"name":"2398761680-856463889","leasedAt":1893456000000},"attempt":"2398761680-856463889","activeAt":1893456000000,"hasRenewed":true}}';
