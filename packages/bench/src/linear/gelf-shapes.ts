// GELF messages that would make a careless parser go over the same bytes again and again.
import { deflateSync, gzipSync } from "node:zlib";
import type { Shape } from "./shapes.js";

const OPENING = '{"short_message":"a",';

const repeated =
  (head: string, piece: (index: number) => string, tail: string): Shape =>
  (size) => {
    let text = head;
    for (let index = 0; text.length < size; index++) text += piece(index);
    return Buffer.from(text + tail, "latin1");
  };

const name = (index: number): string => index.toString(36).padStart(3, "0");

const MESSAGES: Record<string, Shape> = {
  "distinct fields": repeated(OPENING, (at) => `"_k${name(at)}":1,`, '"z":1}'),
  "integer-like fields": repeated(OPENING, (at) => `"_${999_999_999 - at * 9973}":1,`, '"z":1}'),
  "other members": repeated(OPENING, (at) => `"k${name(at)}":1,`, '"z":1}'),
  "repeated times": repeated(OPENING, () => '"timestamp":1.5,', '"timestamp":2.5}'),
  "a time's long fraction": repeated(`${OPENING}"timestamp":1.`, () => "1", "}"),
  "a time of many digits": repeated(`${OPENING}"timestamp":"`, () => "1", 'x"}'),
  "blanks after a time": repeated(`${OPENING}"timestamp":1`, () => " ", "}"),
  "a message of escapes": repeated('{"short_message":"', () => "\\n", '"}'),
  "a message of invalid UTF-8": repeated('{"short_message":"', () => "\xff", '"}'),
};

const EMPTY_GZIP = gzipSync("").toString("latin1");

export const GELF_SHAPES: Readonly<Record<string, Shape>> = Object.fromEntries([
  ...Object.entries(MESSAGES).flatMap(([what, shape]): [string, Shape][] => [
    [`GELF with ${what}`, shape],
    // Stored, so that the datagram has the size that was asked for.
    [`GELF with ${what}, in zlib`, (size) => deflateSync(shape(size), { level: 0 })],
  ]),
  ["many empty gzip members", repeated("", () => EMPTY_GZIP, "")],
  ["many empty deflate blocks", repeated("\x78\x01", () => "\0\0\0\xff\xff", "")],
  ["text that opens as zlib does", repeated("x^", () => "\xe9", "")],
]);
