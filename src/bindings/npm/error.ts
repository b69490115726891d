// The exception that everything in the package throws.

/** The names of the C library's `nt_status`. */
export type Status =
  | "NT_BAD_VALUE"
  | "NT_UNKNOWN_NAME"
  | "NT_NOT_FOUND"
  | "NT_OVER_LIMIT"
  | "NT_NO_MEMORY"
  | "NT_IO_ERROR";

/** Its message names the parameter, what was wrong and what is allowed. */
export class NoisetileError extends Error {
  override readonly name = "NoisetileError";

  constructor(
    readonly code: Status,
    message: string,
    options?: { cause: unknown },
  ) {
    super(message, options);
  }
}
