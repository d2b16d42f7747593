// The parts of a browser that its screenshots lack. Sizes are CSS pixels, and `scale` is the device pixel ratio.

export { type Dialog, type DrawnDialog, drawDialog } from './dialog.js';
export { drawMenu, layOutMenu, type Menu, type MenuOption, type OpenSelect } from './menu.js';
export { drawPointer, type PointerShape, pointerShape } from './pointer.js';
export type { Sprite } from './sprite.js';
