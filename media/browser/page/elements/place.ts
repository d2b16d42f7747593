// Where an element shows, and where a click hits it.
import type { Box, Point } from '../../../geometry.js';
import { area, boundingBox, centre, intersection } from '../../elements/boxes.js';
import type { Aspect, FramePlace, Portal } from '../../elements/protocol.js';
import { shortened } from '../../elements/shortened.js';
import { elementAt, isCovered, popupOf } from './dom/layers.js';
import {
  boxOf,
  clippersAround,
  clippersOf,
  isDrawn,
  isPresent,
  isTransparent,
  isTurned,
  plainBox,
  scaleOf,
  textBoxes,
  windowOf,
} from './dom/layout.js';
import { controlOf, faceOf, isControl, isEditable, isEnabled, isField, isToggle, labelsOf } from './dom/roles.js';
import { isWithin, lineage, pathOf, styleOf, subtree } from './dom/tree.js';
import { occurrencesIn, readablePieces, textOf } from './match/text.js';
import { tidy, Wanted } from './match/words.js';

export interface Shape {
  face: Element;
  box: Box;
  /** The boxes to aim at, the most natural first. */
  aims: Box[];
  clippers: Element[];
}

function isDecorated(element: Element): boolean {
  const { backgroundColor, backgroundImage, borderTopWidth, borderLeftWidth, boxShadow } = styleOf(element);
  const hasBorder = borderTopWidth !== '0px' && borderLeftWidth !== '0px';
  return hasBorder || backgroundColor !== 'rgba(0, 0, 0, 0)' || backgroundImage !== 'none' || boxShadow !== 'none';
}

/** Whether a hit, or a box around it that does not hold the element, has a solid background. */
function isOpaqueOver(element: Element, hit: Element | undefined): boolean {
  const over = hit ? lineage(hit).filter((at) => !isWithin(element, at)) : [];
  const isSolid = (at: Element): boolean => /^(?!rgba)[^/]+$/.test(styleOf(at).backgroundColor);
  return over.some(isSolid) && over.every((at) => styleOf(at).opacity === '1');
}

const linesIn = (element: Element): Box[] =>
  readablePieces(element).flatMap(({ node, text }) => (text.trim() ? textBoxes(node) : []));

export function shapeOf(element: Element, { use, words }: Aspect): Shape | undefined {
  if (!element.isConnected) return undefined;
  if (words !== undefined) {
    const wanted = new Wanted(words);
    const all = isDrawn(element) && !isTransparent(element) ? occurrencesIn(element, wanted) : [];
    const found = all.find((one) => one.element === element) ?? all[0];
    const box = found && boundingBox(found.boxes);
    if (found && box) {
      // A badge or a toast that holds just these words is one thing with them.
      const frame = lineage(element).slice(0, 3).find(isDecorated);
      const isSnug = frame && area(boxOf(frame)) < 8 * area(box) && boxOf(frame).width < box.width + 120;
      const isBadge = isSnug && wanted.agreement(textOf(frame)) === 'whole';
      return {
        face: element,
        box: isBadge ? boxOf(frame) : box,
        aims: found.boxes,
        clippers: isBadge ? clippersAround(frame) : clippersOf(element),
      };
    }
  }
  const face = faceOf(element, words === undefined ? use : 'see');
  if (!face) return undefined;
  const [box, clippers] = [boxOf(face), clippersAround(face)];
  const inside = subtree(face);
  if (isField(element) && face.localName !== 'label') {
    // The border that a person takes for the field's may be its wrapper's.
    const frame = isToggle(element) ? undefined : lineage(face).slice(0, 5).find(isDecorated);
    const isOwn = frame && boxOf(frame).height <= box.height + 24 && subtree(frame).filter(isEditable).length <= 1;
    return isOwn
      ? { face, box: boxOf(frame), aims: [box], clippers: clippersAround(frame) }
      : { face, box, aims: [box], clippers };
  }
  const lines = inside.length <= 50 ? linesIn(face) : [];
  const text = boundingBox(lines);
  const isInline = (at: Element) =>
    styleOf(at).display === 'inline' && !at.matches('img, svg, canvas, video, iframe, input');
  if (text && !controlOf(face) && !isDecorated(face) && inside.slice(1).every(isInline))
    return { face, box: intersection(text, box) ?? text, aims: lines, clippers };
  // A label may stretch far past its words and its toggle.
  if (text && face.localName === 'label' && !isDecorated(face)) {
    const drawn = inside
      .slice(1)
      .map(boxOf)
      .filter((part) => part.width > 1 && part.width < box.width / 2);
    return { face, box: intersection(boundingBox([text, ...drawn]), box) ?? box, aims: lines, clippers };
  }
  // The middle of a wide row is empty, or holds another control. A link that wraps has a gap there.
  const isWide = text !== undefined && controlOf(face) !== undefined && box.width > text.width + 120;
  const rects = [...face.getClientRects()].map(plainBox);
  return {
    face,
    box,
    aims: [...(isWide ? lines.slice(0, 1) : []), ...(rects.length > 1 ? rects : [box]), ...lines.slice(0, 1)],
    clippers,
  };
}

const shares = [0.5, 0.25, 0.75, 0.08, 0.92];
const spotsIn = (box: Box): Point[] =>
  [0.5, 0.2, 0.8].flatMap((down) =>
    shares.map((across) => ({ x: box.x + box.width * across, y: box.y + box.height * down })),
  );

function describe(element: Element): string {
  const layer = popupOf(element) ?? lineage(element).find((at) => /fixed|sticky/.test(styleOf(at).position)) ?? element;
  const id = layer.getAttribute('id');
  const name = id ? `#${id}` : layer.classList[0] ? `.${layer.classList[0]}` : '';
  const words = tidy(textOf(layer));
  return `<${layer.localName}${name.slice(0, 40)}>${words && ` "${shortened(words, 40)}"`}`;
}

export function place(element: Element, aspect: Aspect, within?: Box): FramePlace | undefined {
  const shape = shapeOf(element, aspect);
  if (!shape) return undefined;
  const { face, box, aims, clippers } = shape;
  const open = within ? intersection(windowOf(clippers), within) : windowOf(clippers);
  const owners = [
    face,
    element,
    ...labelsOf(element),
    ...(face.matches('label') ? [Reflect.get(face, 'control')] : []),
  ];
  // A field's own wrapper may draw its placeholder or its value over it.
  const wrapper = isField(element)
    ? lineage(face)
        .slice(1, 4)
        .findLast((at) => area(boxOf(at)) < 3 * area(box) + 2000)
    : undefined;
  const isDeaf = styleOf(face).pointerEvents === 'none';
  /** 2 for the element, 1 for another control inside it, and 0 for a miss. */
  const worth = (hit: Element | undefined): number => {
    if (!hit) return 0;
    const line = lineage(hit);
    const owner = line.findIndex((at) => owners.includes(at));
    if (owner >= 0) return line.slice(0, owner).some(isControl) ? 1 : 2;
    // Text that takes no pointer events, or that a slot draws, leaves the click to the element around it.
    if ((isDeaf || styleOf(face).display === 'contents') && isWithin(face, hit) && hit !== document.documentElement)
      return isControl(face) && !controlOf(hit) ? 0 : 2;
    return wrapper && line.includes(wrapper) && !line.slice(0, line.indexOf(wrapper)).some(isControl) ? 1 : 0;
  };
  const parts = aims.flatMap((aim) => intersection(aim, open) ?? []);
  const visible = intersection(box, open);
  const spots = [...parts.map(centre), ...[...parts.slice(0, 3), ...(visible ? [visible] : [])].flatMap(spotsIn)];
  const [best, second]: [Point[], Point[]] = [[], []];
  for (const spot of spots) {
    [undefined, second, best][worth(elementAt(spot))]?.push(spot);
    // A frame around this one may cover some of the spots.
    if (best.length > 0 && window === window.top) break;
  }
  const points = [...best, ...second];
  const cover = points.length === 0 && spots[0] ? elementAt(spots[0]) : undefined;
  const blockedBy = cover && (isDeaf && isWithin(face, cover) ? 'its style "pointer-events: none"' : describe(cover));
  const isLocked = aspect.use === 'type' && element.matches('input[readonly], textarea[readonly]');
  const obscured = cover !== undefined && !isDeaf && spots.every((spot) => isOpaqueOver(face, elementAt(spot)));
  return { box, visible, points, blockedBy, obscured, enabled: isEnabled(element) && !isLocked };
}

export function reach(iframe: Element, points: Point[]): { hits: boolean[]; blockedBy?: string } {
  const tops = points.map(elementAt);
  const cover = tops.find((top) => top !== iframe);
  return { hits: tops.map((top) => top === iframe), blockedBy: cover && describe(cover) };
}

export function portal(iframe: Element): Portal | undefined {
  const box = plainBox(iframe.getBoundingClientRect());
  if (area(box) === 0 || !isDrawn(iframe) || isTransparent(iframe)) return undefined;
  const scale = scaleOf(iframe);
  const { paddingLeft, paddingTop } = styleOf(iframe);
  const inner = (iframe as HTMLIFrameElement).contentDocument;
  return {
    origin: {
      x: box.x + (iframe.clientLeft + Number.parseFloat(paddingLeft)) * scale.x,
      y: box.y + (iframe.clientTop + Number.parseFloat(paddingTop)) * scale.y,
    },
    scale,
    path: pathOf(iframe),
    visible: intersection(box, windowOf(clippersAround(iframe))),
    reachable: isPresent(iframe),
    covered: isCovered(iframe, box),
    raised: popupOf(iframe) !== undefined,
    turned: isTurned(iframe),
    empty: !inner?.body?.hasChildNodes(),
  };
}
