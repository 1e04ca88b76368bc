# `npm run dist`. npm installs sharp's binaries for one system and processor only, so package each on its own.
appId: app.mottle.studio
productName: Mottle
icon: assets/icon.png
directories:
  output: release
  buildResources: build-resources
publish: null

# piscina cannot be relied on to load its workers from an archive.
asar: false
# sharp's addon is built for Node-API, which Electron has too.
npmRebuild: false
files:
  - dist/**
  # Bytecode is for the Node that made it.
  - '!dist/bytecode'
  - assets/**
  - README.md
  - LICENSE

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  # Changing a fuse breaks the signature, without which Apple silicon runs nothing.
  resetAdHocDarwinSignature: true

# A project is a folder, and its manifest stands for it.
fileAssociations:
  - ext: mottle
    name: Mottle project
    mimeType: application/x-mottle
    role: Editor

mac:
  target: dmg
  category: public.app-category.graphics-design

win:
  target: nsis
nsis:
  oneClick: false
  # File associations need it.
  perMachine: true

linux:
  # The deb installs the AppArmor profile that the sandbox needs. An AppImage would run without the sandbox.
  target: deb
  category: Graphics
  # The desktop ties a window to its launcher by package.json's desktopName.
  syncDesktopName: true
  maintainer: Mottle
  files:
    # A list of exclusions alone would start from every file of the project.
    - dist/**
    - '!dist/bytecode'
    # The GLib in native sharp collides with Electron's, so src-main/codecs/sharp.ts takes the wasm build here.
    - '!**/node_modules/@img/sharp-linux*/**'
    - '!**/node_modules/@img/sharp-libvips-*/**'
extraMetadata:
  # A deb must name one.
  homepage: file:///opt/Mottle/resources/app/README.md
