name: Nightly validation

on:
  schedule:
    - cron: '17 2 * * *'
  workflow_dispatch:

permissions:
  contents: read

jobs:
  validate:
    runs-on: ubuntu-latest
    timeout-minutes: 180
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      # One case runs on a mesh of SU2's, which the package does not hold.
      - uses: actions/checkout@v4
        with:
          repository: su2code/TestCases
          ref: cdb13a34d7cdda7c518ae07e6728091db88a7e07
          path: outside
          sparse-checkout: euler/naca0012
      - run: cp outside/euler/naca0012/mesh_NACA0012_inv.su2 outside/naca0012_inv.su2
      - run: node bin/phaselag.js validate --files outside --out results/validation
      - if: ${{ !cancelled() }}
        run: (echo '```'; cat results/validation/validation.txt; echo '```') >> "$GITHUB_STEP_SUMMARY"
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: validation
          path: results/validation
