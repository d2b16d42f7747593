/** Output options for a fast lossless working file. Unchanged areas cost nothing, so a screen stays small. */
export function losslessEncoder(rgb = false, quantizer = 0): string[] {
  return ['-c:v', rgb ? 'libx264rgb' : 'libx264', '-qp', `${quantizer}`, '-preset', 'ultrafast'];
}
