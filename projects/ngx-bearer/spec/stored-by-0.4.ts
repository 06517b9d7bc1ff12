/**
 * What release 0.4 wrote: format version 1. Every later release must open it: add to this file, never
 * edit it.
 */

/** A refresh has replaced the role `editor`. */
export const STORED_BY_0_4 =
  '{"version":1,"session":{"id":"746587708-1244646674-0","revision":"4266279565-1102589980","remember":true,"login":{"access_token":"a2","refresh_token":"r2","refresh_expires_in":5000,"expires_in":100,"user":{"id":7,"name":"editor","roles":["viewer"]}},"askedAt":1893456000000.01,"tokens":{"accessToken":"a2","refreshToken":"r2","refreshExpiresIn":5000},"receivedAt":1893456000000,"expiresAt":1893456100000,"activeAt":1893456000000,"rights":{"roles":{"json":"[\\"viewer\\"]","insteadOf":"[\\"viewer\\"]"}},"hasRenewed":true}}';

/** The same history, in cookie mode. */
export const STORED_BY_0_4_COOKIE_MODE =
  '{"version":1,"session":{"id":"2193821840-3722444525-0","revision":"2193821840-3722444525-0","tokens":{"accessToken":""},"receivedAt":0,"expiresAt":0,"remember":true,"activeAt":1893456000000,"hasRenewed":true}}';

export const STORED_BY_0_4_COOKIE_SESSION =
  '{"version":1,"session":{"id":"505343450-4056580316-0","revision":"505343450-4056580316-0","tokens":{"accessToken":""},"receivedAt":0,"expiresAt":0,"remember":true,"activeAt":1893456000000,"hasRenewed":true}}';

/** A cookie session's logout that has not reached the server. */
export const LOGOUT_LEFT_BY_0_4 = {
  localStorage: { 'ngx-bearer-logout:default': 'Infinity' },
  cookie: 'ngx-bearer-logout-default=ended',
};
