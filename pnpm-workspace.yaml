packages:
  - packages/*
  - packages/pipes/*
# .npmrc silences npm, and would silence pnpm too.
loglevel: info
