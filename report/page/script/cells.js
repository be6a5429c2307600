import { counted } from "./dom.js";
import { Layer } from "./timeline.js";

/** @typedef {import("./timeline.js").Scene} Scene */

/** @type {Cell["kind"][]} */
const BLOCK_KINDS = ["used", "free", "fence"];

/**
 * The index of the last item that starts at or before the address, else 0.
 * @param {{start: number}[]} items In address order.
 * @param {number} address
 */
export function indexAt(items, address) {
  let [low, high] = [0, items.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (items[middle].start <= address) low = middle;
    else high = middle;
  }
  return low;
}

/** @param {Scene} scene */
function heldPayloads(scene) {
  const names = scene.timeline.names;
  return scene.rows(Layer.live).map(([start, size, id]) => ({ start, size, id, name: names[id] }));
}

/**
 * Offsets count from the start of the memory that the OS granted.
 * @param {Scene} scene
 * @param {Cell[]} cells
 */
function withOffsets(scene, cells) {
  const grants = scene.rows(Layer.grants).map(([start, size]) => ({ start, size }));
  for (const cell of cells) {
    const grant = grants[indexAt(grants, cell.start)];
    const inside = grant && cell.start >= grant.start && cell.start < grant.start + grant.size;
    cell.offset = cell.start - (inside ? grant.start : cells[0].start);
  }
  return cells;
}

/**
 * The heap as the allocator's metadata, or the reference, describes it.
 * @param {Scene} scene
 * @param {number} layer
 */
export function blockCells(scene, layer) {
  const payloads = heldPayloads(scene);
  const cells = scene.rows(layer).map(([start, size, payloadStart, payloadSize, state]) => {
    const head = payloadStart ? payloadStart - start : 0;
    const tail = payloadStart ? size - head - payloadSize : 0;
    /** @type {Cell} */
    const cell = { kind: BLOCK_KINDS[state], start, size, offset: 0, head, tail };
    const held = payloads[indexAt(payloads, start + size - 1)];
    const inside = held && held.start >= start && held.start < start + size;
    return cell.kind === "used" && inside ? Object.assign(cell, { kind: "live", held }) : cell;
  });
  return withOffsets(scene, cells);
}

/**
 * The heap from outside: the payloads, and the granted bytes between them.
 * @param {Scene} scene
 */
export function payloadCells(scene) {
  /** @type {(kind: Cell["kind"], start: number, size: number, held?: Cell["held"]) => Cell} */
  const plain = (kind, start, size, held) => ({
    kind,
    start,
    size,
    offset: 0,
    head: 0,
    tail: 0,
    held,
  });
  const payloads = heldPayloads(scene);
  const cells = payloads.map((held) => plain("live", held.start, held.size, held));
  let next = 0;
  for (const [start, size] of scene.rows(Layer.grants)) {
    let reached = start;
    /** @param {number} end */
    const addGap = (end) => {
      if (end > reached) cells.push(plain("gap", reached, end - reached));
    };
    for (; next < payloads.length && payloads[next].start < start + size; ++next) {
      addGap(payloads[next].start);
      reached = Math.max(reached, payloads[next].start + payloads[next].size);
    }
    addGap(start + size);
  }
  cells.sort((a, b) => a.start - b.start);
  return withOffsets(scene, cells);
}

/** @param {Cell} cell */
export function describeCell(cell) {
  const subject = {
    live: cell.held?.name,
    used: "In use, but not held by the program",
    free: "Free",
    fence: "Fence",
    gap: "No payload",
  }[cell.kind];
  const parts = [`${subject}: ${counted(cell.size, "byte")} at offset ${cell.offset}`];
  if (cell.held && cell.held.size !== cell.size) parts.push(`${cell.held.size} requested`);
  if (cell.head > 0) parts.push(`header ${cell.head}`);
  if (cell.tail > 0) parts.push(`footer or padding ${cell.tail}`);
  return parts.join(", ");
}
