// The parts of the page that stay still while a trace plays.

import { byId, counted, html } from "./dom.js";

/** @param {CheckReport} report */
export function drawHeader({ verdict, subject, lab, findings, stats }) {
  const badge = byId("verdict");
  badge.textContent = { pass: "Passed", fail: "Failed" }[verdict] ?? "Not checked";
  badge.classList.add(verdict);
  byId("subject").textContent = subject;
  if (verdict === "not-checked") return;
  const tally = ["fault", "deviation", "warning"].flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count > 0 ? [counted(count, severity)] : [];
  });
  const parts = [lab, tally.join(", ") || "no findings", counted(stats.calls, "call")];
  byId("summary").textContent = parts.filter(Boolean).join(" · ");
}

/** @param {CheckReport} report */
export function drawEstablished(report) {
  const panel = byId("established");
  const { stats, exhaustive } = report;
  if (report.reason !== undefined) panel.append(html("pre", {}, report.reason));
  if (report.verdict === "pass") {
    const played = `${counted(stats.calls, "call")} in ${counted(stats.traces, "trace")}`;
    const facts = {
      Played: `${played} (seed ${report.seed})`,
      Exhausted: exhaustive
        ? `every trace of up to ${exhaustive.depth} calls over the sizes ${exhaustive.sizes.join(", ")}`
        : "",
      "Rules applied": report.rules_applied.join(", "),
      "Never reached": report.unreached
        .map(({ file, first, last }) => `${file}:${first}${last > first ? `–${last}` : ""}`)
        .join(", "),
    };
    const rows = Object.entries(facts).flatMap(([term, text]) =>
      text ? [html("dt", {}, term), html("dd", {}, text)] : [],
    );
    panel.append(html("h2", {}, "What this run established"), html("dl", {}, ...rows));
  }
  panel.append(...report.notes.map((note) => html("p", { class: "note" }, `Note: ${note}`)));
  panel.hidden = panel.childElementCount === 0;
}

/** @param {Finding} [finding] */
export const suspectsOf = (finding) =>
  finding ? [...(finding.location ? [finding.location] : []), ...finding.related] : [];

/**
 * Shows a file, scrolled to the line, with the suspects and the lines never reached marked.
 * @param {PageData} data
 * @param {Place[]} suspects The likeliest first.
 * @param {{file: string, line: number}} [place]
 */
export function drawSource({ sources, report }, suspects, place = suspects[0]) {
  const source = sources.find(({ file }) => file === place?.file) ?? sources[0];
  byId("source").hidden = !source;
  if (!source) return;
  const files = /** @type {HTMLSelectElement} */ (byId("files"));
  files.replaceChildren(...sources.map(({ file }) => new Option(file, file)));
  files.value = source.file;
  files.onchange = () =>
    drawSource({ sources, report, stories: [] }, suspects, { file: files.value, line: 1 });

  const pane = byId("lines");
  const listing = html("div", { class: "listing" });
  const lines = source.lines.map((text, index) =>
    listing.appendChild(html("div", { "data-line": index + 1 }, text)),
  );
  for (const { file, first, last } of report.unreached) {
    if (file !== source.file) continue;
    for (const line of lines.slice(first - 1, last)) {
      line.classList.add("unreached");
      line.title = "Never reached";
    }
  }
  suspects.forEach(({ file, line }, rank) => {
    if (file === source.file) lines[line - 1]?.classList.add(rank === 0 ? "blamed" : "suspected");
  });
  pane.replaceChildren(listing);
  pane.scrollTop = (lines[(place?.line ?? 1) - 1]?.offsetTop ?? 0) - pane.clientHeight / 3;
}

/**
 * @param {PageData} data
 * @param {Story} story
 */
export function drawFinding(data, story) {
  const panel = byId("finding");
  panel.hidden = story.finding === undefined;
  if (story.finding === undefined) return;
  const finding = data.report.findings[story.finding];
  const { reproducer, output } = data.report.files[story.finding];
  const suspects = suspectsOf(finding);
  const places = suspects.slice(0, 4).map((place) => {
    const link = html("button", { class: "place" }, `${place.file}:${place.line}`);
    link.addEventListener("click", () => {
      drawSource(data, suspects, place);
      byId("source").scrollIntoView({ block: "nearest" });
    });
    return html("li", {}, link, " in ", html("code", {}, place.function), ` ${place.note ?? ""}`);
  });
  const notes = [story.excuse ?? "", ...finding.notes].filter(Boolean);
  const causes = (story.causes ?? "").split("\n").filter(Boolean);
  /** @type {(label: string, text?: string | null) => HTMLElement[]} */
  const quoted = (label, text) => (text ? [html("h3", {}, label), html("pre", {}, text)] : []);
  const tag = html("span", { class: "tag" }, `${finding.severity}[${finding.rule}]`);
  panel.className = `card ${finding.severity}`;
  panel.replaceChildren(
    html("p", { class: "message" }, tag, " ", finding.message),
    html("ul", {}, ...places, ...notes.map((note) => html("li", {}, note))),
    html(
      "details",
      {},
      html("summary", {}, "What it means, and what to do next"),
      html("p", {}, story.meaning ?? ""),
      html("h3", {}, "Usual causes"),
      html("ul", {}, ...causes.map((cause) => html("li", {}, cause))),
      ...quoted("The last that it printed", output),
      ...quoted("Run it again", story.command),
      ...quoted("Debug it (the build line is at its top)", reproducer),
    ),
  );
}
