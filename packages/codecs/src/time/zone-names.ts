/** Hours east of UTC, with a list where a name has several meanings. */
// prettier-ignore
const HOURS: Record<string, number | number[]> = {
  UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, MET: 1, MEST: 2, MEZ: 1, MESZ: 2, EET: 2, EEST: 3, TRT: 3,
  MSK: 3, MSD: 4, SAMT: 4, YEKT: 5, OMST: 6, NOVT: 7, KRAT: 7, IRKT: 8, YAKT: 9, VLAT: 10,
  WAT: 1, CAT: 2, SAST: 2, EAT: 3,
  NST: -3.5, NDT: -2.5, EST: -5, EDT: -4, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10, HDT: -9,
  BRT: -3, BRST: -2, ART: -3, UYT: -3, CLT: -4, CLST: -3, BOT: -4, VET: -4, COT: -5, PET: -5,
  IDT: 3, IRST: 3.5, AZT: 4, GET: 4, AFT: 4.5, PKT: 5, UZT: 5, NPT: 5.75, MMT: 6.5, ICT: 7,
  WIB: 7, WITA: 8, WIT: 9, HKT: 8, SGT: 8, MYT: 8, PHT: 8, JST: 9, KST: 9,
  AWST: 8, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, PGT: 10, FJT: 12, NZST: 12, NZDT: 13,
  ADT: [-3, 4], ALMT: [5, 6], AMT: [-4, 4], AST: [-4, 3], BST: [1, 6], CDT: [-5, -4], CST: [-6, -5, 8], ECT: [-5, 1],
  GST: [-2, 4], IST: [1, 2, 5.5], PYT: [-4, -3], SST: [-11, 8],
};

/** What each name can mean, in seconds east of UTC. */
export const ZONE_OFFSETS: ReadonlyMap<string, readonly number[]> = new Map(
  Object.entries(HOURS).map(([name, hours]) => [name, [hours].flat().map((each) => each * 3600)]),
);

/** A pattern for the names with several meanings. */
export const AMBIGUOUS_ZONE = Object.keys(HOURS)
  .filter((name) => Array.isArray(HOURS[name]))
  .join("|");

/** The names that are also words, and so are as likely to be a host's. */
export const WORDLIKE_ZONE = /^(?:AFT|ART|BOT|CAT|COT|EAT|GET|ICT|MET|PET|VET|WEST|WET|WIT)$/;
