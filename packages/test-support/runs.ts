/** How many cases a property test draws: `all` in `npm run properties`, and about a tenth of that otherwise. */
export const runs = (all: number) =>
  process.env.GOPIPES_ALL_CASES ? all : Math.max(Math.ceil(all / 10), 15);
