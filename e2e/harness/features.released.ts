// Takes the place of features.ts when the harness is built on the package in e2e/released.
export const release: string = '0.1';

export const featuresFor: (setup: object) => [] = () => [];
