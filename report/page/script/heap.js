import { describeCell, indexAt } from "./cells.js";
import { clamp, shortSize, svg } from "./dom.js";

const BOX_HEIGHT = 44;
const METADATA_WIDTH = 9;
const ZOOMS = [2.4, 2, 1.7, 1.4, 1.2, 1, 0.85, 0.7, 0.5];
const REGION_GAP = 16;
const SMALLEST_LABELLED_GAP = 24;

/** @param {Cell} cell */
const isSliver = (cell) =>
  cell.kind === "fence" || (cell.kind === "gap" && cell.size < SMALLEST_LABELLED_GAP);

/**
 * Widths grow with the logarithm of the size, so that 8 bytes show beside 64 MiB.
 * @param {Cell} cell
 * @param {number} zoom
 */
const widthOf = (cell, zoom) =>
  isSliver(cell) ? 12 : Math.max(56, zoom * Math.min(14 + 9 * Math.log2(cell.size + 1), 170));

/**
 * Folds the cells into rows.
 * @param {Cell[]} cells
 * @param {number} width
 * @param {number} above The room over each row.
 * @param {number} pitch
 * @returns {Box[]}
 */
function layOut(cells, width, above, pitch) {
  const fitsOneRow = (/** @type {number} */ zoom) =>
    cells.reduce((sum, cell) => sum + widthOf(cell, zoom), REGION_GAP) <= width;
  const zoom = ZOOMS.find(fitsOneRow) ?? 1;
  let [x, y] = [1, above];
  return cells.map((cell, index) => {
    const before = cells[index - 1];
    if (before && before.start + before.size < cell.start) x += REGION_GAP;
    const wide = widthOf(cell, zoom);
    if (x + wide > width - 1 && index > 0) [x, y] = [1, y + pitch];
    x += wide;
    return { cell, x: x - wide, y, width: wide };
  });
}

/**
 * Where an address is drawn in its box, whose metadata is not to scale.
 * @param {Box} box
 * @param {number} address
 */
function xOf({ cell, x, width }, address) {
  const [head, tail] = [cell.head, cell.tail].map((bytes) => (bytes > 0 ? METADATA_WIDTH : 0));
  const at = clamp(address - cell.start, 0, cell.size);
  if (at < cell.head) return x + (head * at) / cell.head;
  if (at > cell.size - cell.tail) return x + width - (tail * (cell.size - at)) / cell.tail;
  const payload = Math.max(1, cell.size - cell.head - cell.tail);
  return x + head + ((width - head - tail) * (at - cell.head)) / payload;
}

/** @type {(box: Box, name: string, from: number, to: number) => SVGElement} */
const band = (box, name, from, to) =>
  svg("rect", { class: name, x: from, y: box.y, width: to - from, height: BOX_HEIGHT });

/** @type {(box: Box, overlay: Overlay, changed: boolean) => SVGElement} */
function drawBox(box, overlay, changed) {
  const { cell, x, y, width } = box;
  const garbage = cell.held && overlay.reachable && !overlay.reachable.has(cell.held.id);
  const group = svg(
    "g",
    { class: `cell ${cell.kind}${garbage ? " garbage" : ""}${changed ? " changed" : ""}` },
    svg("title", {}, describeCell(cell)),
    band(box, "body", x, x + width),
  );
  if (!isSliver(cell)) {
    if (cell.head > 0) group.append(band(box, "metadata", x, x + METADATA_WIDTH));
    if (cell.tail > 0) group.append(band(box, "metadata", x + width - METADATA_WIDTH, x + width));
    const name = cell.held?.name ?? (cell.kind === "gap" ? "···" : cell.kind);
    const room = Math.floor(width / 10);
    const size = shortSize(cell.size);
    const both = cell.held && `${shortSize(cell.held.size)}/${size}`;
    const fitsBoth = both && cell.held?.size !== cell.size && both.length * 6.6 < width - 18;
    const middle = x + width / 2;
    group.append(
      svg("text", { class: "name", x: middle, y: y + 19 }, name.slice(0, room)),
      svg("text", { class: "size", x: middle, y: y + 35 }, fitsBoth ? both : size),
    );
    // In a collected heap the pointers need that room.
    const offset = overlay.collected ? "" : String(cell.offset);
    group.append(svg("text", { class: "offset", x: x + 1, y: y - 4 }, offset));
  }
  group.append(band(box, "outline", x, x + width));
  return group;
}

/** @type {(x: number, y: number, down: number) => string} */
const arrowhead = (x, y, down) => `M${x},${y}l-4,${-7 * down}h8z`;

/**
 * An arrow between boxes. In one row it arcs below (side 1) or above (side -1).
 * @param {Box} from
 * @param {Box} to
 * @param {number} side
 * @param {string} name
 */
function drawArrow(from, to, side, name) {
  const leaves = from.y === to.y ? side : Math.sign(to.y - from.y);
  const arrives = from.y === to.y ? side : -leaves;
  const [x1, x2] = [from.x + from.width * 0.78, to.x + to.width * 0.56];
  const y1 = from.y + (leaves > 0 ? BOX_HEIGHT : 0);
  const y2 = to.y + (arrives > 0 ? BOX_HEIGHT : 0);
  const bend = 20 + Math.min(20, Math.abs(x2 - x1) / 14);
  const curve = `${x1},${y1 + leaves * bend} ${x2},${y2 + arrives * bend} ${x2},${y2 + arrives * 6}`;
  return svg(
    "g",
    { class: `arrow ${name}` },
    svg("path", { class: "shaft", d: `M${x1},${y1}C${curve}` }),
    svg("path", { d: arrowhead(x2, y2, -arrives) }),
  );
}

/** @type {(boxes: Box[], overlay: Overlay) => SVGElement[]} */
function drawLinks(boxes, { links, lists }) {
  const byStart = new Map(boxes.map((box) => [box.cell.start, box]));
  return links.flatMap(([list, from, to]) => {
    const [source, target] = [byStart.get(from), byStart.get(to)];
    if (!target) return [];
    if (from !== 0) return source ? [drawArrow(source, target, 1, "link")] : [];
    const name = [lists[list].replace(/^(free ?)?/, "list ").trim(), lists[list]].find(
      (it) => it.length * 6 + 16 < target.width,
    );
    const place = { class: "head", x: target.x + 2, y: target.y + BOX_HEIGHT + 13 };
    return [svg("text", place, `▲ ${name ?? "head"}`, svg("title", {}, `head of ${lists[list]}`))];
  });
}

/** @type {(boxes: Box[], overlay: Overlay) => SVGElement[]} */
function drawPointers(boxes, { roots, edges }) {
  const byName = new Map(boxes.map((box) => [box.cell.held?.id, box]));
  const arrows = edges.flatMap(([from, , to]) => {
    const [source, target] = [byName.get(from), byName.get(to)];
    return source && target ? [drawArrow(source, target, -1, "edge")] : [];
  });
  const flags = roots.flatMap(([name]) => {
    const box = byName.get(name);
    return box ? [svg("text", { class: "root", x: box.x + 2, y: box.y - 4 }, "▼ root")] : [];
  });
  return [...arrows, ...flags];
}

/** @type {(boxes: Box[], mark: Mark) => SVGElement[]} */
function drawGuilt(boxes, { start, size }) {
  const struck = boxes.filter(
    ({ cell }) => cell.start < start + size && start < cell.start + cell.size,
  );
  if (struck.length === 0) {
    // Just outside the heap: mark the edge that they lie beyond.
    const cells = boxes.map((box) => box.cell);
    const box = boxes[indexAt(cells, start)];
    const { start: from, size: bytes } = box.cell;
    if (start > from - 4096 && start < from + bytes + 4096) struck.push(box);
  }
  return struck.map((box) => {
    const from = Math.min(xOf(box, start), box.x + box.width - 5);
    const to = Math.max(xOf(box, start + size), from + 5);
    const place = { x: from, y: box.y - 3, width: to - from, height: BOX_HEIGHT + 6 };
    return svg("rect", { class: "guilty", rx: 2, ...place });
  });
}

/**
 * @param {Cell[]} cells At least one.
 * @param {Overlay} overlay
 * @param {number} width
 */
export function drawHeap(cells, overlay, width) {
  const above = overlay.collected ? 32 : 16;
  const below = overlay.links.length > 0 ? 36 : 8;
  const boxes = layOut(cells, width, above, above + BOX_HEIGHT + below);
  const changed = new Set();
  for (const address of overlay.changed) {
    const cell = cells[indexAt(cells, address)];
    if (address >= cell.start && address <= cell.start + cell.size) changed.add(cell);
  }
  const height = boxes[boxes.length - 1].y + BOX_HEIGHT + below;
  return svg(
    "svg",
    { class: "heap", width, height, role: "img", "aria-label": "The heap, in address order" },
    ...boxes.map((box) => drawBox(box, overlay, changed.has(box.cell))),
    ...drawLinks(boxes, overlay),
    ...drawPointers(boxes, overlay),
    ...(overlay.mark && overlay.mark.size > 0 ? drawGuilt(boxes, overlay.mark) : []),
  );
}
