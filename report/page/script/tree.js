import { describeCell } from "./cells.js";
import { shortSize, svg } from "./dom.js";

const LEAF_HEIGHT = 17;

/**
 * @typedef {object} TreeNode
 * @property {number} start
 * @property {number} size
 * @property {Cell} [cell] For a leaf.
 * @property {TreeNode[]} children
 */

/**
 * Nests the cells in the blocks that were split to make them.
 * @param {Cell[]} cells
 * @param {Row[]} splits
 */
function growForest(cells, splits) {
  const [first, last] = [cells[0], cells[cells.length - 1]];
  /** @type {TreeNode[]} */
  const nodes = [
    ...splits
      .filter(([start, size]) => start <= last.start && start + size > first.start)
      .map(([start, size]) => ({ start, size, children: [] })),
    ...cells.map((cell) => ({ start: cell.start, size: cell.size, cell, children: [] })),
  ];
  /** @type {TreeNode[]} */
  const open = [{ start: 0, size: Infinity, children: [] }];
  for (const node of nodes.sort((a, b) => a.start - b.start || b.size - a.size)) {
    while (open[open.length - 1].start + open[open.length - 1].size <= node.start) open.pop();
    open[open.length - 1].children.push(node);
    if (!node.cell) open.push(node);
  }
  return open[0].children;
}

/**
 * The buddy tree: its leaves are the blocks, in address order.
 * @param {Cell[]} cells At least one.
 * @param {Row[]} splits
 * @param {number} width
 */
export function drawTree(cells, splits, width) {
  const pitch = Math.min(84, (width - 4) / cells.length);
  const leafWidth = Math.min(pitch - 3, 62);
  const [branches, shapes] = [svg("g", { class: "branches" }), svg("g")];
  let [leaves, height] = [0, 0];

  /** @type {(node: TreeNode, y: number) => number} Gives the node's x. */
  const draw = ({ size, cell, children }, y) => {
    height = Math.max(height, y + LEAF_HEIGHT);
    if (cell) {
      const x = (width - pitch * cells.length) / 2 + pitch * (leaves++ + 0.5);
      const place = { x: x - leafWidth / 2, y: y - LEAF_HEIGHT / 2, rx: 4 };
      const label = [cell.held?.name, shortSize(size)].join(" ").trim();
      const text = [label, cell.held?.name ?? ""].find((it) => it.length * 6.5 < leafWidth) ?? "";
      shapes.append(
        svg(
          "g",
          { class: `cell ${cell.kind}` },
          svg("title", {}, describeCell(cell)),
          svg("rect", { class: "body leaf", width: leafWidth, height: LEAF_HEIGHT, ...place }),
          svg("text", { class: "size", x, y: y + 4 }, text),
        ),
      );
      return x;
    }
    const below = y + LEAF_HEIGHT + 3;
    const xs = children.map((child) => draw(child, below));
    const x = (xs[0] + xs[xs.length - 1]) / 2 || 0;
    for (const to of xs) branches.append(svg("path", { d: `M${x},${y}H${to}V${below}` }));
    const title = svg("title", {}, `${size} bytes, split in two`);
    shapes.append(svg("circle", { class: "fork", cx: x, cy: y, r: 3.5 }, title));
    return x;
  };

  for (const top of growForest(cells, splits)) draw(top, LEAF_HEIGHT / 2 + 1);
  const about = { class: "tree", role: "img", "aria-label": "The buddy tree" };
  return svg("svg", { width, height, ...about }, branches, shapes);
}
