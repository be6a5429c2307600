// What report/page/page.cpp embeds. `report` is the JSON of docs/reports.md.

type Row = number[];

interface Place {
  file: string;
  line: number;
  function: string;
  note?: string;
}

interface Finding {
  rule: string;
  severity: string;
  message: string;
  location: Place | null;
  related: Place[];
  notes: string[];
}

interface CheckReport {
  subject: string;
  lab: string | null;
  verdict: string;
  reason?: string;
  seed: number;
  stats: { traces: number; calls: number };
  findings: Finding[];
  files: { reproducer: string | null; output: string }[];
  notes: string[];
  rules_applied: string[];
  unreached: { file: string; first: number; last: number; function: string }[];
  exhaustive?: { depth: number; sizes: number[] };
}

/** Each row of `add` and `drop` starts with its layer. */
interface Frame {
  add?: Row[];
  drop?: Row[];
  skipped?: boolean;
  viewed?: boolean;
  predicted?: boolean;
  result?: number;
}

/** A finding as the timeline met it; `memory` is the bytes from `memory_start`. */
interface Mark {
  rule: string;
  message: string;
  call: number;
  start: number;
  size: number;
  memory_start: number;
  memory: number[];
}

interface Timeline {
  frames: Frame[];
  names: string[];
  lists: string[];
  findings: Mark[];
}

interface Story {
  title: string;
  calls: string[];
  timeline: Timeline;
  finding?: number;
  meaning?: string;
  causes?: string;
  excuse?: string;
  command?: string;
}

interface PageData {
  report: CheckReport;
  stories: Story[];
  sources: { file: string; lines: string[] }[];
}

/** One piece of a drawn heap. `head` and `tail` are its bytes of metadata. */
interface Cell {
  kind: "live" | "used" | "free" | "fence" | "gap";
  start: number;
  size: number;
  offset: number;
  head: number;
  tail: number;
  held?: { name: string; id: number; start: number; size: number };
}

/** A cell and where it is drawn. */
interface Box {
  cell: Cell;
  x: number;
  y: number;
  width: number;
}

/** What to draw over the cells. */
interface Overlay {
  links: Row[];
  lists: string[];
  roots: Row[];
  edges: Row[];
  collected: boolean;
  reachable?: Set<number>;
  changed: Set<number>;
  mark?: Mark;
}
