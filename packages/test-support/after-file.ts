const cleanUps: (() => unknown)[] = [];

/** Runs `cleanUp` when the test file has ended. Unlike `afterAll`, it can be called from within a test. */
export const afterFile = (cleanUp: () => unknown) => void cleanUps.push(cleanUp);

export function endFile() {
  for (const cleanUp of cleanUps.splice(0).reverse()) cleanUp();
}
