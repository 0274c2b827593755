// The files in a spool's folder. LMDB adds a `-lock` file for each database.

export const LABEL = "spool.json";
export const ITEMS = "items.mdb";
export const OWNER = "owner.mdb";
export const COUNT = "items.count";
