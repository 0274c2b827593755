packages:
  - packages/*
  - packages/pipes/*
