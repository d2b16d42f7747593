/** Whether an ffmpeg's error log tells of data that could not be decoded. */
export const showsDamage = (log: string): boolean =>
  /error while decoding|corrupt|Invalid NAL|Invalid data found|decode_slice_header|concealing|Error (submitting|decoding|applying)/i.test(
    log,
  );
