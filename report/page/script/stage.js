import { blockCells, indexAt, payloadCells } from "./cells.js";
import { byId, clamp, counted, html, svg } from "./dom.js";
import { Layer } from "./timeline.js";
import { drawHeap } from "./heap.js";
import { drawTree } from "./tree.js";

const OVERVIEW_COLUMNS = 240;
const NARROWEST_PICTURE = 240;
const SIDE_BY_SIDE_WIDTH = 1000;

/** What the key explains, by the selector that finds it in the pictures. */
const KEY = {
  ".live": "held (request/block size)",
  ".free": "free block",
  ".used": "in use, not held",
  ".gap": "no payload: free space or metadata",
  ".metadata": "header, footer",
  ".fence": "fence",
  ".link": "free-list link",
  ".edge": "pointer",
  ".garbage": "unreachable",
  ".changed": "changed by this call",
  ".guilty": "guilty bytes",
};

/**
 * All the cells in one strip, with the drawn ones framed. A click moves the frame.
 * @param {Cell[]} cells
 * @param {[number, number]} shown
 * @param {(address: number) => void} lookAt
 */
function drawOverview(cells, [first, end], lookAt) {
  const frame = { viewBox: `0 0 ${OVERVIEW_COLUMNS} 10`, preserveAspectRatio: "none" };
  const strip = svg("svg", { class: "overview", ...frame });
  /** @param {number} share */
  const cellAt = (share) => cells[clamp(Math.floor(share * cells.length), 0, cells.length - 1)];
  for (let x = 0; x < OVERVIEW_COLUMNS; ++x) {
    const shade = `shade-${cellAt(x / OVERVIEW_COLUMNS).kind}`;
    strip.append(svg("rect", { class: shade, x, width: 1, height: 10 }));
  }
  const scale = OVERVIEW_COLUMNS / cells.length;
  const place = { x: first * scale, width: (end - first) * scale, height: 10 };
  strip.append(svg("rect", { class: "frame", ...place }));
  strip.addEventListener("click", (event) => {
    const { left, width } = strip.getBoundingClientRect();
    lookAt(cellAt((event.clientX - left) / width).start);
  });
  return strip;
}

/** @param {Mark} mark */
function drawBytes({ start, size, memory_start: from, memory }) {
  const bytes = memory.map((byte, index) => {
    const guilty = from + index >= start && from + index < start + size;
    return html(guilty ? "mark" : "span", {}, byte.toString(16).padStart(2, "0"));
  });
  const words = [];
  while (bytes.length > 0) words.push(html("span", { class: "word" }, ...bytes.splice(0, 8)));
  const caption = html(
    "figcaption",
    {},
    "The guilty bytes and their neighbours, when heapvet stopped",
  );
  return html("figure", { class: "wide" }, caption, html("div", { class: "bytes" }, ...words));
}

/** @type {(...heaps: Cell[][]) => boolean} */
function laidOutAlike(...heaps) {
  const [ours, theirs] = heaps.map((heap) => heap.filter((cell) => cell.kind !== "fence"));
  /** @type {(cell: Cell, at: number) => boolean} */
  const matches = ({ start, size, kind }, at) =>
    start === theirs[at].start && size === theirs[at].size && kind === theirs[at].kind;
  return ours.length === theirs.length && ours.every(matches);
}

/** Draws a scene: the subject's heap, the reference's, the buddy tree and the guilty bytes. */
export class BuildTree {
  /** @param {import("./timeline.js").Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.focus = 0;
    /** @type {Mark | undefined} */
    this.mark = undefined;
    const collects = (/** @type {Row} */ row) => row[0] === Layer.roots || row[0] === Layer.edges;
    this.collected = scene.timeline.frames.some((frame) => frame.add?.some(collects));
  }

  /** @param {Mark} [mark] */
  show(mark) {
    const [changed] = this.scene.changed();
    this.mark = mark;
    this.focus = (mark?.size ? mark.start : changed) ?? this.focus;
    this.draw();
  }

  draw() {
    const { scene, mark } = this;
    const pictures = byId("pictures");
    const { viewed, predicted } = scene.frame;
    const room = Math.max(pictures.clientWidth, NARROWEST_PICTURE);
    const paired = Boolean(predicted) && room >= SIDE_BY_SIDE_WIDTH;
    const width = paired ? (room - 24) / 2 : room;
    pictures.classList.toggle("paired", paired);

    const cells = viewed ? blockCells(scene, Layer.blocks) : payloadCells(scene);
    const bare = {
      collected: this.collected,
      lists: scene.timeline.lists,
      roots: [],
      edges: [],
      changed: new Set(),
    };
    const figures = [
      this.#figure(viewed ? "The heap" : "The heap, seen from outside", cells, width, {
        ...bare,
        links: viewed ? scene.rows(Layer.links) : [],
        roots: scene.rows(Layer.roots),
        edges: scene.rows(Layer.edges),
        reachable: this.collected ? scene.reachable() : undefined,
        changed: scene.changed(),
        mark,
      }),
    ];
    if (predicted) {
      const reference = blockCells(scene, Layer.referenceBlocks);
      const same = viewed && laidOutAlike(reference, cells);
      const title = `The reference's heap${same ? ": the same" : ""}`;
      const overlay = { ...bare, links: scene.rows(Layer.referenceLinks) };
      figures.push(this.#figure(title, reference, width, overlay));
    }
    const splits = scene.rows(Layer.splits);
    if (viewed && splits.length > 0) {
      const leaves = cells.slice(...this.#window(cells, width));
      const tree = drawTree(leaves, splits, room);
      figures.splice(
        paired ? 2 : 1,
        0,
        html("figure", { class: "wide" }, html("figcaption", {}, "Buddy tree"), tree),
      );
    }
    if (mark && mark.memory.length > 0) figures.push(drawBytes(mark));
    pictures.replaceChildren(...figures);

    const seen = Object.entries(KEY).filter(([selector]) => pictures.querySelector(selector));
    byId("key").replaceChildren(
      ...seen.map(([selector, text]) => html("li", { class: `key-${selector.slice(1)}` }, text)),
    );
    byId("detail").textContent = "";
  }

  /** @type {(cells: Cell[], width: number) => [number, number]} About five rows, at the focus. */
  #window = (cells, width) => {
    const most = Math.max(24, Math.floor(width / 17));
    const middle = indexAt(cells, this.focus);
    const first = clamp(middle - (most >> 1), 0, Math.max(0, cells.length - most));
    return [first, Math.min(cells.length, first + most)];
  };

  /** @type {(title: string, cells: Cell[], width: number, overlay: Overlay) => HTMLElement} */
  #figure = (title, cells, width, overlay) => {
    const caption = html("figcaption", {}, title);
    if (cells.length === 0) {
      return html("figure", {}, caption, html("p", { class: "empty" }, "It holds no memory."));
    }
    const [first, end] = this.#window(cells, width);
    const heap = drawHeap(cells.slice(first, end), overlay, width);
    if (end - first === cells.length) return html("figure", {}, caption, heap);
    caption.append(` (${first + 1} to ${end} of ${counted(cells.length, "piece")})`);
    const overview = drawOverview(cells, [first, end], (address) => {
      this.focus = address;
      this.draw();
    });
    return html("figure", {}, caption, overview, heap);
  };
}
