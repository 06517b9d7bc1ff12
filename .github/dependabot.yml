version: 2
updates:
  - package-ecosystem: npm
    directories: [/, /site, /bench, /e2e/interop]
    schedule:
      interval: monthly
    groups:
      angular:
        patterns: ['@angular*', '@schematics/*', angular-eslint, ng-packagr]
      others:
        patterns: ['*']
        update-types: [minor, patch]
    ignore:
      # The package is built with one major version, and is tested in three.
      - dependency-name: '@angular*'
        update-types: ['version-update:semver-major']
  - package-ecosystem: github-actions
    directory: /
    schedule:
      interval: monthly
