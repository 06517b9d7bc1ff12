const { schedules, seed } = (window as any).__karma__.config;

/** From the `SCHEDULES` and `SEED` environment variables. */
export const runs = { numRuns: schedules as number, seed: seed as number };
