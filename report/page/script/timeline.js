/** As in host/protocol/timeline.hpp, which says what each layer's rows hold. */
export const Layer = {
  grants: 0,
  live: 1,
  blocks: 2,
  links: 3,
  referenceBlocks: 4,
  referenceLinks: 5,
  roots: 6,
  edges: 7,
  splits: 8,
};

/** The heap after any number of a timeline's calls. Moving costs only the changes on the way. */
export class Scene {
  /** @param {Timeline} timeline */
  constructor(timeline) {
    this.timeline = timeline;
    this.played = 0;
    /** @type {Map<string, Row>[]} */
    this.layers = Object.keys(Layer).map(() => new Map());
  }

  /** @param {number} calls */
  seek(calls) {
    const frames = this.timeline.frames;
    while (this.played < Math.min(calls, frames.length)) {
      const { drop, add } = frames[this.played++];
      this.#change(drop, add);
    }
    while (this.played > calls) {
      const { drop, add } = frames[--this.played];
      this.#change(add, drop);
    }
  }

  /** @type {(drop?: Row[], add?: Row[]) => void} */
  #change = (drop = [], add = []) => {
    for (const row of drop) this.layers[row[0]].delete(row.join());
    for (const row of add) {
      // The timeline leaves out a row's trailing zeros.
      this.layers[row[0]].set(row.join(), [...row.slice(1), 0, 0, 0, 0, 0]);
    }
  };

  /** @returns {Frame} */
  get frame() {
    return this.timeline.frames[this.played - 1] ?? {};
  }

  /** @param {number} layer */
  rows(layer) {
    return [...this.layers[layer].values()].sort((a, b) => a[0] - b[0] || b[1] - a[1]);
  }

  /** The addresses at which the last call put a payload or a block, or took a payload away. */
  changed() {
    const { add = [], drop = [] } = this.frame;
    const payloads = [...add, ...drop].filter((row) => row[0] === Layer.live);
    return new Set([...payloads, ...add.filter((row) => row[0] === Layer.blocks)].map((r) => r[1]));
  }

  /** The names of the blocks that a collection must keep. */
  reachable() {
    /** @type {Map<number, number[]>} */
    const targets = new Map();
    for (const [from, , to] of this.layers[Layer.edges].values()) {
      targets.set(from, [...(targets.get(from) ?? []), to]);
    }
    const reached = new Set(this.rows(Layer.roots).map((root) => root[0]));
    for (const name of reached) for (const to of targets.get(name) ?? []) reached.add(to);
    return reached;
  }
}
