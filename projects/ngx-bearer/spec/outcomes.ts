/** A promise whose state can be read at any moment. */
export function track<T>(promise: Promise<T>) {
  const outcome: { settled: boolean; value?: T; error?: any } = { settled: false };
  promise.then(
    (value) => Object.assign(outcome, { settled: true, value }),
    (error) => Object.assign(outcome, { settled: true, error }),
  );
  return outcome;
}

/** The error that a promise rejects with. */
export function failureOf(promise: Promise<unknown>): Promise<any> {
  return promise.then(
    (value) => Promise.reject(new Error(`Expected a rejection, got ${JSON.stringify(value)}.`)),
    (error) => error,
  );
}
