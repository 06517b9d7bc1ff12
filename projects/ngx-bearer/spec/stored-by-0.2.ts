/**
 * Records that release 0.2 wrote while a refresh was under way: format version 1, with its optional
 * fields. Every later release must open them: add to this file, never edit it.
 */
export const STORED_BY_0_2 =
  '{"version":1,"session":{"id":"1846342218-1675367519","remember":true,"login":{"access_token":"a2","refresh_token":"r2","expires_in":100,"user":{"name":"editor"},"refresh_expires_in":500,"roles":["viewer"]},"revision":"3728756898-1965295200","tokens":{"accessToken":"a2","refreshToken":"r2"},"receivedAt":1893456000000,"expiresAt":1893456100000,"attempt":"2622639456-2477198103","profile":{"id":7,"name":"editor","permissions":["posts.write"]},"activeAt":1893456000000,"leasedAt":1893456000000,"holder":{"name":"2622639456-2477198103","leasedAt":1893456000000}}}';

export const STORED_BY_0_2_COOKIE_MODE =
  '{"version":1,"session":{"id":"119175017-3536491995","revision":"119175017-3536491995","tokens":{"accessToken":""},"receivedAt":0,"expiresAt":0,"remember":true,"leasedAt":1893456000000,"holder":{"name":"2190269248-3190637632","leasedAt":1893456000000},"attempt":"2190269248-3190637632","activeAt":1893456000000}}';
