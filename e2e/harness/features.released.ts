// Takes the place of features.ts when the harness is built on a package in e2e/released.
export const featuresFor: (setup: object) => [] = () => [];
