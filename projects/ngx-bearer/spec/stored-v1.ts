/** Records of format version 1. Every later release must open them: add to this file, never edit it. */
export const STORED_V1 =
  '{"version":1,"session":{"id":"11-22","remember":true,"login":{"user":{"name":"editor"}},"revision":"33-44","tokens":{"accessToken":"e30.eyJyb2xlcyI6WyJlZGl0b3IiXSwicGVybWlzc2lvbnMiOlsicG9zdHMud3JpdGUiXX0.c2ln","refreshToken":"r1","extra":{"tenant":"north"}},"receivedAt":1893456000000,"expiresAt":1893456100000,"activeAt":1893456000000}}';

export const STORED_V1_COOKIE_MODE =
  '{"version":1,"session":{"id":"11-22","revision":"11-22","tokens":{"accessToken":""},"receivedAt":0,"expiresAt":0,"remember":true}}';
