// Tags that a sentence could be taken for, and that are trusted only after a time and a host.
import { ANY_LEVEL, IPV4, pattern } from "../patterns.js";
import { isNoProgram } from "../tag.js";
import { type Dialect, host, type Rule } from "./dialect.js";

const WORD = String.raw`[\w\u00c0-\u1fff\u3040-\ud7ff(&][\w\u00c0-\u1fff\u3040-\ud7ff./()+&@-]{0,63}`;
const SPACED_TAG = pattern`(${WORD}(?: ${WORD}){1,6})\[(\d{1,10})\]:(?: |$)`;
const NO_NAME = new RegExp(`^(?:${IPV4}|${ANY_LEVEL}|Failed|Unable|Cannot) `);
const JOINT = / (?:and|for|of|to|from|by|on|in|the)(?= [A-Z])/g;
const SMALL_WORD = /(?:^| )[a-z]/;
const SENTENCE_WORD =
  /(?:^| )(?:a|an|and|are|at|bad|by|can|cannot|could|error|failed|for|from|has|in|invalid|is|no|not|of|on|the|to|unable|unknown|was|with) /i;
const VERB = /[a-z]{3}(?:ing|ed) /i;

/**
 * `Photo Editor[4410]: `. A name has capitals as a title does, or else up to three words, none of them a sentence's.
 * "Loading rows[7]: " differs from `billing agent[812]: ` only in a number that is low enough for an index.
 */
export const spacedTag: Rule = (cursor, header) => {
  const [, app = "", procId] = cursor.match(SPACED_TAG) ?? [];
  header.app = app;
  header.procId = procId;
  if (procId === undefined || NO_NAME.test(app)) return false;
  if (!SMALL_WORD.test(app.replace(JOINT, ""))) return true;
  return app.split(" ").length <= 3 && !SENTENCE_WORD.test(app) && (procId.length > 2 || !VERB.test(app));
};

export const spacedProgram: Dialect = [/(?=[^[\n]{1,512}\[\d{1,10}\]:)/y, host, spacedTag];

// `CEF:0|`, URLs, paths and `fe80::1` are not tags.
const LOOSE_TAG =
  / {0,8}([a-zA-Z][\w./-]{1,47})(?::(?=[^\d\s/\\:]|\d{1,20}(?: |$))| (?=\d{1,3}\.\d{1,3}(?:\.\d{1,3})?: ))/y;

const looseTag: Rule = (cursor, header) =>
  (header.app = cursor.match(LOOSE_TAG)?.[1]) !== undefined && !isNoProgram(header.app);

/** `app:text`, and `app 1.4.1: text`. */
export const looseProgram: Dialect = [/(?=[^ ]{1,255}[ :]{1,8}[\w./-]{2,48}(?::| \d))/y, host, looseTag];
