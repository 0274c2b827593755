/** How many cases a property test draws: `full`, or a tenth of that in a quick run such as `npm run unit`. */
export const runs = (full: number) => (process.env.GOPIPES_QUICK ? Math.ceil(full / 10) : full);
