/** The functions that the compiler exports when it is a guest. The `CALL_NAMES` follow them. */
export const enum GuestExport {
  /** These three are `SealedExport`'s. */
  BeforeRun,
  AfterRun,
  FrameMap,
  /** Takes library.bin. The build calls it once. */
  LoadLibrary,
  /** Takes the session's options, and then the fields of `ClientAddresses` in order. */
  Open,
  Close,
  /** Gives a Uint8Array of a length, for the embedder to fill. */
  NewBytes,
  /** Gives the `ThrownRecord` of anything that a call has thrown. */
  Describe,
  FirstCall,
}

export interface ThrownRecord {
  readonly name: string;
  readonly message: string;
  readonly stack: string;
}
