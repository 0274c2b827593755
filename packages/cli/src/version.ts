/** A test holds this to the manifest's, which is not in the same place in every way of installing. */
export const VERSION = "0.2.0";
