export { generateAccount } from './generate-account';
export { ngAdd } from './ng-add';
// For the demo and the test apps, which have the pages as they are generated.
export { factsFor } from './page-facts';
export { accountFiles, loginFiles, partFiles } from './pages';
