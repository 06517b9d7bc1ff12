// Takes the place of features.ts when the harness is built on release 0.1 or 0.2.
export const featuresFor: (setup: object) => [] = () => [];
