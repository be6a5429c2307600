import { byId, html } from "./dom.js";

const CALL_HEIGHT = 26;

/**
 * Shows the calls that are scrolled into view, so that a long trace costs no more than a short one.
 * @param {Story} story
 * @param {number} played
 */
export function drawCalls({ calls, timeline }, played) {
  const [pane, rows] = [byId("calls"), byId("call-rows")];
  rows.style.height = `${calls.length * CALL_HEIGHT}px`;
  const first = Math.floor(pane.scrollTop / CALL_HEIGHT);
  const visible = calls.slice(first, first + Math.ceil(pane.clientHeight / CALL_HEIGHT) + 1);
  const items = visible.map((text, index) => {
    const call = first + index;
    const item = html("div", { class: "call", "data-call": call + 1, title: text });
    item.append(html("span", { class: "number" }, String(call + 1)), text);
    item.classList.toggle("current", call + 1 === played);
    item.classList.toggle("later", call >= played || Boolean(timeline.frames[call]?.skipped));
    item.classList.toggle(
      "broken",
      timeline.findings.some((mark) => mark.call === call),
    );
    item.style.top = `${call * CALL_HEIGHT}px`;
    return item;
  });
  rows.replaceChildren(...items);
}

/**
 * @param {Story} story
 * @param {number} played
 */
export function revealCall(story, played) {
  const pane = byId("calls");
  byId("call-rows").style.height = `${story.calls.length * CALL_HEIGHT}px`;
  const top = (played - 1) * CALL_HEIGHT;
  if (top < pane.scrollTop || top + CALL_HEIGHT > pane.scrollTop + pane.clientHeight) {
    pane.scrollTop = top - pane.clientHeight / 2;
  }
  drawCalls(story, played);
}
