/** White behind dark artwork, and black behind the rest. `pixels` are RGBA. */
export function backdropFor(pixels: Buffer): 'black' | 'white' {
  let lightness = 0;
  for (let at = 0; at + 4 <= pixels.length; at += 4)
    lightness += (Math.max(...pixels.subarray(at, at + 3)) - 100) * pixels.readUInt8(at + 3);
  return lightness < 0 ? 'white' : 'black';
}
