import { contains, formatBox } from '../geometry/box.js';
import type { Camera } from './camera.js';

/** What is wrong with a region for this camera, as the rest of a sentence that starts with the region's name. */
export function regionFault({ mode, region, desktop }: Omit<Camera, 'pointer'>): string | undefined {
  const screen = `${desktop.width}x${desktop.height}`;
  if (!contains({ x: 0, y: 0, ...desktop }, region))
    return `is ${formatBox(region)}, which reaches off the screen of ${screen}. Use a region that fits, such as 0,0,${screen}.`;
  if (mode === 'stretch' && Math.max(desktop.width / region.width, desktop.height / region.height) > 9.5)
    return `is ${formatBox(region)}, too small to stretch over a screen of ${screen}. Use a larger region, or follow the mouse.`;
  return undefined;
}
