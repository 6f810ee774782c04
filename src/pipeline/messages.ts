/** What passes between threads: msgpack, each message in a buffer of its own so that it can be transferred. */
import { Packr } from 'msgpackr';

const INITIAL_BYTES = 8192;

// Without `moreTypes` an Int32Array would come back as bytes. Without records the output is plain msgpack.
const packr = new Packr({ moreTypes: true, useRecords: false });

/** Nothing else refers to the buffer under the result. */
export function encode(message: unknown): Uint8Array {
  // msgpackr writes one message after another into a buffer that it keeps, so it is given a new one on either side.
  packr.useBuffer(Buffer.allocUnsafeSlow(INITIAL_BYTES));
  const bytes = packr.pack(message);
  packr.useBuffer(Buffer.allocUnsafeSlow(64));
  return bytes;
}

export function decode<Message>(bytes: Uint8Array): Message {
  return packr.unpack(bytes) as Message;
}
