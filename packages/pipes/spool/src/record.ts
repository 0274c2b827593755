// A value as bytes, in format 1. Every later release must read this, so nothing here may change its meaning.
//
// The first byte says what follows:
//   0  JSON in UTF-8, for a value that JSON gives back whole
//   1  a Buffer's bytes
//   2  the length of a tree (32 bits, little-endian), the tree as JSON, and the bytes that it points into
// In a tree, what JSON cannot say is an array of a type's name and its parts. So is an array itself.

const JSON_TEXT = 0;
const BUFFER = 1;
const TREE = 2;
const TREE_START = 5;
const DEEPEST = 1000;

// prettier-ignore
const VIEWS = {
  Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array,
  Float32Array, Float64Array, BigInt64Array, BigUint64Array, DataView,
};

type Fields = Record<string, unknown>;

/** Text stands for its UTF-8, and saves a copy. Throws for a value that would not come back as it is. */
export function encode(value: unknown): string | Buffer {
  if (isJson(value, 0)) return `\0${JSON.stringify(value)}`;
  if (Buffer.isBuffer(value)) return Buffer.concat([Buffer.of(BUFFER), value]);
  const writer = new TreeWriter();
  const tree = Buffer.from(JSON.stringify(writer.write(value, 0)));
  const head = Buffer.of(TREE, 0, 0, 0, 0);
  head.writeUInt32LE(tree.length, 1);
  return Buffer.concat([head, tree, ...writer.blobs]);
}

/** The value shares no memory with `bytes`. */
export function decode(bytes: Buffer, start: number, end: number): unknown {
  if (bytes[start] === JSON_TEXT) return JSON.parse(bytes.toString("utf8", start + 1, end));
  if (bytes[start] === BUFFER) return Buffer.from(bytes.subarray(start + 1, end));
  const blobs = start + TREE_START + bytes.readUInt32LE(start + 1);
  return read(JSON.parse(bytes.toString("utf8", start + TREE_START, blobs)), bytes.subarray(blobs, end));
}

function isJson(value: unknown, depth: number): boolean {
  if (typeof value === "string" || typeof value === "boolean" || value === null) return true;
  if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0);
  if (typeof value !== "object" || depth >= DEEPEST) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Array.prototype) {
    for (const member of value as unknown[]) if (!isJson(member, depth + 1)) return false;
    return true;
  }
  if (prototype !== Object.prototype) return false;
  for (const key in value) if (!isJson((value as Fields)[key], depth + 1)) return false;
  return true;
}

class TreeWriter {
  readonly blobs: Uint8Array[] = [];
  #length = 0;

  write(value: unknown, depth: number): unknown {
    if (typeof value === "object" && value !== null) return this.#object(value, depth + 1);
    if (isJson(value, 0)) return value;
    if (value === undefined) return ["undefined"];
    if (typeof value === "number") return ["number", value === 0 ? "-0" : String(value)];
    if (typeof value === "bigint") return ["bigint", String(value)];
    return refuse(`a ${typeof value}`);
  }

  #object(value: object, depth: number): unknown {
    if (depth > DEEPEST) refuse(`a value that holds itself, or is nested more than ${DEEPEST} deep`);
    const each = (members: Iterable<unknown>): unknown[] =>
      Array.from(members, (member) => this.write(member, depth));
    const prototype = Object.getPrototypeOf(value) as { readonly constructor?: { name: string } } | null;
    switch (prototype) {
      case Object.prototype:
        return this.#fields(value, depth);
      case null:
        return ["dictionary", this.#fields(value, depth)];
      case Array.prototype:
        return ["Array", each(value as unknown[])];
      case Set.prototype:
        return ["Set", each(value as Set<unknown>)];
      case Map.prototype:
        return [
          "Map",
          each((value as Map<unknown, unknown>).keys()),
          each((value as Map<unknown, unknown>).values()),
        ];
      case Date.prototype:
        return ["Date", String((value as Date).getTime())];
      case Buffer.prototype:
        return this.#bytes("Buffer", value as Buffer);
      case ArrayBuffer.prototype:
        return this.#bytes("ArrayBuffer", new Uint8Array(value as ArrayBuffer));
    }
    const name = prototype.constructor?.name ?? "";
    if (VIEWS[name as keyof typeof VIEWS]?.prototype === prototype)
      return this.#bytes(name, value as ArrayBufferView);
    return refuse(`an instance of ${name || "a class"}`);
  }

  #fields(value: object, depth: number): Fields {
    const fields = { ...value } as Fields;
    for (const key in fields) fields[key] = this.write(fields[key], depth);
    return fields;
  }

  #bytes(type: string, { buffer, byteOffset, byteLength }: ArrayBufferView): unknown {
    this.blobs.push(new Uint8Array(buffer, byteOffset, byteLength));
    return [type, this.#length, (this.#length += byteLength)];
  }
}

function refuse(what: string): never {
  throw new TypeError(`a spool cannot store ${what}; convert it to plain data first`);
}

function read(node: unknown, blobs: Buffer): unknown {
  if (typeof node !== "object" || node === null) return node;
  if (!Array.isArray(node)) {
    const fields = node as Fields;
    for (const key in fields) fields[key] = read(fields[key], blobs);
    return fields;
  }
  const [type, first, second] = node as [string, unknown, unknown];
  const each = (nodes: unknown): unknown[] => (nodes as unknown[]).map((member) => read(member, blobs));
  switch (type) {
    case "undefined":
      return undefined;
    case "number":
      return Number(first);
    case "bigint":
      return BigInt(first as string);
    case "dictionary":
      return Object.setPrototypeOf(read(first, blobs), null);
    case "Array":
      return each(first);
    case "Set":
      return new Set(each(first));
    case "Map": {
      const values = each(second);
      return new Map(each(first).map((key, index) => [key, values[index]]));
    }
    case "Date":
      return new Date(Number(first));
  }
  const bytes = blobs.subarray(first as number, second as number);
  if (type === "Buffer") return Buffer.from(bytes);
  const { buffer } = new Uint8Array(bytes);
  if (type === "ArrayBuffer") return buffer;
  const View: new (buffer: ArrayBuffer) => ArrayBufferView = VIEWS[type as keyof typeof VIEWS];
  return new View(buffer);
}
