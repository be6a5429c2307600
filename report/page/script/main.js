import { drawCalls, revealCall } from "./calls.js";
import { byId, clamp, html } from "./dom.js";
import { Scene } from "./timeline.js";
import { drawEstablished, drawFinding, drawHeader, drawSource, suspectsOf } from "./panels.js";
import { BuildTree } from "./stage.js";

/** Steps through one story at a time. */
class Player {
  /** @param {PageData} data It has at least one story. */
  constructor(data) {
    this.data = data;
    this.story = data.stories[0];
    this.stage = new BuildTree(new Scene(this.story.timeline));
    this.slider = /** @type {HTMLInputElement} */ (byId("slider"));
    this.played = 0;
    this.timer = 0;
  }

  /** @param {number} index */
  open(index) {
    this.pause();
    const story = (this.story = this.data.stories[index]);
    this.stage = new BuildTree(new Scene(story.timeline));
    this.slider.max = String(story.calls.length);
    [...byId("tabs").children].forEach((tab, at) => {
      tab.setAttribute("aria-pressed", String(at === index));
    });
    drawFinding(this.data, story);
    drawSource(this.data, suspectsOf(this.finding));
    this.go(this.finding ? (this.marks[0]?.call ?? Infinity) + 1 : 1);
  }

  get finding() {
    return this.data.report.findings[this.story.finding ?? -1];
  }

  get marks() {
    return this.story.timeline.findings.filter(({ rule }) => rule === (this.finding?.rule ?? rule));
  }

  /** @param {number} calls */
  go(calls) {
    const { story, stage } = this;
    const played = (this.played = clamp(calls, 0, story.calls.length));
    const mark = this.marks.find(({ call }) => call === played - 1);
    stage.scene.seek(played);
    stage.show(mark);
    revealCall(story, played);
    this.slider.value = String(played);
    byId("now").replaceChildren(
      html("span", { class: "count" }, `${played} / ${story.calls.length}`),
      html("code", {}, story.calls[played - 1] ?? "before the first call"),
      html("span", { class: mark ? "alarm" : "count" }, this.#outcome(mark)),
    );
  }

  /** @param {Mark} [mark] */
  #outcome(mark) {
    const { timeline, calls } = this.story;
    if (mark) return this.finding ? `breaks ${mark.rule}` : `${mark.rule}: ${mark.message}`;
    if (this.played === 0) return "";
    if (timeline.frames.length === 0) return "the heap could not be drawn";
    const frame = timeline.frames[this.played - 1];
    if (!frame) return "not reached";
    if (frame.skipped) return "skipped";
    return calls[this.played - 1].includes(" = ") && !frame.result ? "gave NULL" : "";
  }

  pause() {
    clearInterval(this.timer);
    this.timer = 0;
    byId("play").textContent = "Play";
  }

  toggle() {
    if (this.timer) return this.pause();
    const calls = this.story.calls.length;
    if (this.played === calls) this.go(0);
    byId("play").textContent = "Pause";
    const advance = () => {
      this.go(this.played + 1);
      if (this.played === calls) this.pause();
    };
    this.timer = setInterval(advance, calls > 100 ? 100 : 900);
  }
}

/** @param {Player} player */
function listen(player) {
  /** @type {(calls: number) => () => void} */
  const by = (calls) => () => {
    player.pause();
    player.go(player.played + calls);
  };
  const play = () => player.toggle();
  const [first, back, next, last] = [-Infinity, -1, 1, Infinity].map(by);
  for (const [id, act] of Object.entries({ first, back, play, next, last })) {
    byId(id).addEventListener("click", act);
  }
  /** @type {Record<string, () => void>} */
  const keys = { ArrowLeft: back, ArrowRight: next, Home: first, End: last, p: play };
  document.addEventListener("keydown", (event) => {
    const leap = { ArrowLeft: by(-100), ArrowRight: by(100) }[event.key];
    const act = event.shiftKey ? leap : keys[event.key];
    if (!act || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.target instanceof HTMLSelectElement) return;
    event.preventDefault();
    act();
  });
  player.slider.addEventListener("input", () => by(player.slider.valueAsNumber - player.played)());
  byId("calls").addEventListener("scroll", () => drawCalls(player.story, player.played));
  byId("calls").addEventListener("click", ({ target }) => {
    const call = target instanceof Element && target.closest(".call")?.getAttribute("data-call");
    if (call) by(Number(call) - player.played)();
  });
  byId("pictures").addEventListener("pointerover", ({ target }) => {
    const title = target instanceof Element && target.closest(".cell")?.querySelector("title");
    if (title) byId("detail").textContent = title.textContent;
  });
  window.addEventListener("resize", () => player.go(player.played));
}

/** @param {PageData} data */
function start(data) {
  drawHeader(data.report);
  drawEstablished(data.report);
  if (data.stories.length === 0) return;
  byId("trace").hidden = byId("stage").hidden = false;
  document.body.classList.toggle("with-source", data.sources.length > 0);
  const player = new Player(data);
  byId("tabs").hidden = data.stories.length === 1;
  data.stories.forEach((story, index) => {
    const severity = data.report.findings[story.finding ?? -1]?.severity ?? "pass";
    const tab = byId("tabs").appendChild(html("button", { class: severity }, story.title));
    tab.addEventListener("click", () => player.open(index));
  });
  listen(player);
  player.open(0);
}

start(JSON.parse(byId("data").textContent ?? ""));
