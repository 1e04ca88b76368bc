name: Build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: .ci/run
      - run: npm run test:package

  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    env:
      # Without it, the Electron test would skip where it cannot run, and the job would pass.
      MOTTLE_REQUIRE_ELECTRON: 1
      CSC_IDENTITY_AUTO_DISCOVERY: false
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - name: Download Electron
        run: node node_modules/electron/install.js
      - name: Test the Electron window
        if: runner.os == 'Linux'
        run: |
          sudo chown root node_modules/electron/dist/chrome-sandbox
          sudo chmod 4755 node_modules/electron/dist/chrome-sandbox
          xvfb-run --auto-servernum npx playwright test electron
      - name: Test the Electron window
        if: runner.os != 'Linux'
        run: npx playwright test electron
      - run: npm run dist
      - name: Test the packaged app
        shell: bash
        run: |
          case "$RUNNER_OS" in
            Linux) sudo apt-get install --yes ./release/*.deb; app=/usr/bin/mottle; display=(xvfb-run --auto-servernum) ;;
            macOS) app=$(echo release/mac*/Mottle.app/Contents/MacOS/Mottle) ;;
            Windows) app=release/win-unpacked/Mottle.exe ;;
          esac
          MOTTLE_PACKAGED_APP="$app" "${display[@]}" npx playwright test electron --grep 'packaged app'
      - uses: actions/upload-artifact@v4
        with:
          name: Mottle-${{ runner.os }}
          path: |
            release/*.deb
            release/*.dmg
            release/*.exe
          if-no-files-found: error
