// What a pipe's class says of itself, in two static members. Neither is inherited: a subclass has a name
// of its own, and may have more options.

interface PipeClass {
  readonly name: string;
  /** The class's name, which a minifier would otherwise take away. */
  readonly pipeName?: unknown;
  /** The `OwnOptionNames` of the class. One that does not give them gets no warning of an unknown option. */
  readonly pipeOptions?: unknown;
}

/** The name of a pipe's class, for its errors and its stats. */
export function kindOf(Class: PipeClass): string {
  return Object.hasOwn(Class, "pipeName") && typeof Class.pipeName === "string" ? Class.pipeName : Class.name;
}

export function ownOptionsOf(Class: PipeClass): object | undefined {
  return Object.hasOwn(Class, "pipeOptions") ? (Object(Class.pipeOptions) as object) : undefined;
}
