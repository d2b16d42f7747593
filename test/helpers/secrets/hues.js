// Each secret of a capture has its own hue, and all else is grey. The scan sees only brightness, so hue is an independent witness.
import { execa } from 'execa';

export const hueCount = 6;
const radius = 34;

export function colourOf(index, dark) {
  const [y, angle] = [dark ? 190 : 75, (2 * Math.PI * index) / hueCount];
  const [u, v] = [radius * Math.cos(angle), radius * Math.sin(angle)];
  return [y + 1.402 * v, y - 0.344 * u - 0.714 * v, y + 1.772 * u].map(Math.round);
}

async function* frames(file, format, bytes) {
  const args = ['-v', 'error', '-i', file, '-vf', 'fps=30', '-pix_fmt', format, '-f', 'rawvideo', '-'];
  const child = execa(process.env.FFMPEG_PATH ?? 'ffmpeg', args, { buffer: false, reject: false });
  const frame = Buffer.alloc(bytes);
  let filled = 0;
  for await (const block of child.stdout) {
    for (let at = 0; at < block.length; ) {
      const copied = block.copy(frame, filled, at);
      [at, filled] = [at + copied, (filled + copied) % bytes];
      if (filled === 0) yield frame;
    }
  }
}

/** For each frame of a lossless capture, the pixels of each secret and those of all other text. */
export async function* witness(master, { width, height, dark }) {
  let [last, seen] = [Buffer.alloc(0)];
  for await (const rgb of frames(master, 'rgb24', 3 * width * height)) {
    if (!last.equals(rgb)) {
      seen = { secrets: Array.from({ length: hueCount }, () => []), other: [] };
      for (let pixel = 0; pixel < width * height; pixel += 1) {
        const [r, g, b] = [rgb[3 * pixel], rgb[3 * pixel + 1], rgb[3 * pixel + 2]];
        if (r === g && g === b) {
          if (dark ? r > 150 : r > 45 && r < 110) seen.other.push(pixel);
          continue;
        }
        const y = 0.299 * r + 0.587 * g + 0.114 * b;
        const [u, v] = [(b - y) / 1.772, (r - y) / 1.402];
        if (Math.hypot(u, v) > radius / 4)
          seen.secrets[(Math.round((Math.atan2(v, u) * hueCount) / (2 * Math.PI)) + hueCount) % hueCount].push(pixel);
      }
      last = Buffer.from(rgb);
    }
    yield seen;
  }
}

function boxOf(pixels, width) {
  const xs = pixels.map((pixel) => pixel % width);
  const [left, right] = [xs.reduce((a, b) => Math.min(a, b)), xs.reduce((a, b) => Math.max(a, b))];
  return { left, right, top: Math.floor(pixels[0] / width), bottom: Math.floor(pixels.at(-1) / width) };
}

/**
 * Holds findings and a built video against the capture. For each secret: whether a finding holds and covers it, and the frames
 * in which the build shows any of it. Also the findings that hold no secret, and the share of distant text that is hidden.
 */
export async function judge(master, scene, findings, built) {
  const { width, height, size } = scene;
  const output = frames(built, 'gray', width * height);
  const secrets = Array.from({ length: hueCount }, () => ({ shown: false, found: false, leaks: [] }));
  const wrong = new Set(findings);
  let [number, distant, hidden] = [0, 0, 0];
  for await (const seen of witness(master, scene)) {
    const { value: luma } = await output.next();
    if (!luma) throw new Error(`${built} ends at frame ${number}.`);
    const time = (number + 0.5) / 30;
    const boxes = [];
    for (const [index, pixels] of seen.secrets.entries()) {
      if (pixels.length === 0) continue;
      boxes.push(boxOf(pixels, width));
      secrets[index].shown = true;
      if (pixels.some((pixel) => luma[pixel] > 40)) {
        secrets[index].leaks.push(number);
        continue;
      }
      for (const finding of findings.filter(({ from, to }) => from <= time && time < to)) {
        const { x, y, width: across, height: down } = finding;
        const inside = pixels.filter(
          (p) => p % width >= x && p % width < x + across && p >= y * width && p < (y + down) * width,
        );
        if (inside.length < 0.5 * pixels.length) continue;
        secrets[index].found = true;
        wrong.delete(finding);
      }
    }
    for (const pixel of number % 3 === 0 ? seen.other : []) {
      const [x, y] = [pixel % width, pixel / width];
      const near = ({ left, right, top, bottom }) =>
        x > left - 2 * size && x < right + 2 * size && y > top - size && y < bottom + size;
      if (boxes.some(near)) continue;
      distant += 1;
      hidden += Number(luma[pixel] < 12);
    }
    number += 1;
  }
  for await (const _ of output);
  return { secrets, wrong: [...wrong], hidden: hidden / distant };
}
