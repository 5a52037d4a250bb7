/* global html, counted, pagedList, drawGraph, graphLegend, mostDrawnNodes */

const byId = (id) => document.getElementById(id);
const report = JSON.parse(byId("data").textContent);
const { graph, memberships, lint, diff } = report;
const rows = memberships.roles.flatMap((role) => role.members.map((entry) => ({
  role, entry, words: `${role.role} ${entry.member} ${entry.condition || ""}`.toLowerCase(),
})));
let chosenNode = null;

const code = (text) => html("code", {}, text);
const badge = (text, tone = text) => html("span", { class: `badge ${tone}` }, text);
const notice = (...parts) => html("p", { class: "notice" }, parts);
const soft = (...parts) => html("p", { class: "soft" }, parts);
const wrapped = (text) => html("pre", { class: "wrapped" }, text);
const withCode = (text) => text.split("`").map((part, place) => (place % 2 === 1 ? code(part) : part));
const cited = ({ file, line, statement }) => [soft(`${file}:${line}`), wrapped(statement)];

function fileList(files) {
  const more = files.length > 5 ? ` and ${counted(files.length - 5, "more file")}` : "";
  return files.slice(0, 5).join(", ") + more;
}

function showSummary() {
  document.title = `Policy audit: ${fileList(report.files)}`;
  byId("subject").append([
    fileList(report.files),
    counted(report.statement_count, "statement"),
    report.chosen.length > 0 && `only ${report.chosen.join(", ")} and what that reads`,
    report.has_keys && "signed credentials are not counted",
    report.with.length > 0 && `decided with ${report.with.join(", ")}`,
  ].filter(Boolean).join("  ·  "));
  const tile = (target, figure, caption, tone = "") =>
    html("a", { href: `#${target}`, class: `card ${tone}` }, html("strong", {}, figure.toLocaleString("en")), caption);
  const tones = { equivalent: "good", narrower: "good", unknown: "warn" };
  const lintTone = lint.verdict === "clean" ? "good" : "warn";
  const firstGap = [["members", memberships], ["findings", lint], ["changes", diff]].find(([, part]) => part && !part.complete);
  byId("summary").append(...[
    diff && tile("changes", diff.verdict, "against the older policy", tones[diff.verdict] || "bad"),
    tile("findings", lint.findings.length, lint.findings.length === 1 ? "finding" : "findings", lintTone),
    tile("delegation", graph.nodes.reduce((sum, node) => sum + node.roles, 0), "roles"),
    tile("members", rows.length, memberships.complete ? "memberships" : "memberships shown"),
    firstGap ? tile(firstGap[0], "incomplete", "the sections say what is missing", "warn")
      : tile("members", "complete", "nothing is left out", "good"),
  ].filter(Boolean));
}

function showChanges() {
  const meanings = {
    equivalent: "It permits exactly the same requests as",
    narrower: "It permits nothing new, and less than",
    wider: "It permits more than",
    incomparable: "It permits some new requests, and drops others, compared with",
    unknown: "It could not be fully compared with",
  };
  const statements = (title, list) => list.length > 0 && html("details", list.length <= 3 ? { open: "" } : {},
    html("summary", {}, `${counted(list.length, "statement")} ${title}`), pagedList(list, 20, (page) => page.flatMap(cited)));
  const change = (each) => html("div", { class: "item" }, badge(each.change), html("strong", {}, each.summary),
    wrapped(each.request.arguments),
    soft(`Before: ${each.old}. Now: ${each.new}. ${each.change === "gain" ? "Permitted" : "Was permitted"} by `,
      `${each.by.file}:${each.by.line}: `, code(each.by.statement)));
  byId("changes").hidden = false;
  byId("changes").append(html("div", {},
    html("p", { class: "lead" }, `${meanings[diff.verdict]} ${fileList(report.older_files)}.`),
    diff.notes.map((note) => html("p", { class: "lead" }, `Note that ${note}.`)),
    diff.doubts.map((doubt) => notice("Not settled: ", doubt, ".")),
    !diff.complete && diff.doubts.length === 0 && notice("More memberships may differ than are listed here."),
    diff.changes.length > 0 && html("div", { class: "card" }, pagedList(diff.changes, 6, (page) => page.map(change))),
    statements("added", diff.added), statements("removed", diff.removed)));
}

function showFindings() {
  const finding = (each) => html("div", { class: "item" }, badge(each.rule, each.severity),
    html("strong", {}, withCode(each.message)), soft(`${each.file}:${each.line}:${each.column}`),
    html("pre", {}, each.excerpt), soft(...withCode(each.hint)));
  const seriousFirst = ["warning", "note"].flatMap((severity) => lint.findings.filter((each) => each.severity === severity));
  const silenced = lint.silenced > 0 ? ` Comments in the policy silence ${counted(lint.silenced, "finding")}.` : "";
  byId("findings").append(html("div", {},
    html("p", { class: "lead" }, lint.findings.length > 0 ? "Statements that may not do what was meant." : "No rule found anything.", silenced),
    !lint.complete && notice(`These rules were not checked to the end: ${lint.unfinished.join(", ")}.`),
    lint.findings.length > 0 && html("div", { class: "card" }, pagedList(seriousFirst, 6, (page) => page.map(finding)))));
}

function showGraph(centre) {
  byId("graph").replaceChildren(graph.nodes.length === 0 ? html("p", { class: "item soft" }, "The policy has no roles.")
    : drawGraph(graph, centre, chooseNode));
  const selected = byId("graph").querySelector(".selected");
  if (selected) {
    const [node, frame] = [selected, byId("graph")].map((element) => element.getBoundingClientRect());
    byId("graph").scrollBy(node.left - frame.left - frame.width / 3, node.top - frame.top - frame.height / 2);
  }
}

function chooseNode(id) {
  chosenNode = id === chosenNode ? null : id;
  byId("chosen").hidden = chosenNode === null;
  byId("chosen").textContent = chosenNode === null ? "" : `Only ${graph.nodes[chosenNode].label}  ×`;
  showGraph(chosenNode);
  showTable();
}

function chainStep([id, ...premises]) {
  const step = memberships.steps[id];
  const { file, line, statement } = memberships.statements[step.by];
  return html("li", {}, code(step.member), " is in ", code(step.role), wrapped(statement),
    html("p", {}, `${file}:${line}`, premises.length > 0 && ` · from ${premises.join(", ")}`),
    step.count && html("p", {}, `applied ${step.count} times`),
    step.values && html("p", {}, "with ", code(step.values)),
    (step.assumes || []).map((absence) => html("p", {}, "and ", code(absence), " does not hold")));
}

function showEvidence({ role, entry }) {
  byId("evidence").replaceChildren(html("div", {},
    html("h3", {}, badge(entry.verdict), code(entry.member), " in ", code(role.role)),
    entry.condition && html("p", {}, entry.condition_is_exact ? "If " : "Only if ", code(entry.condition)),
    entry.missing && !entry.condition && html("p", {}, `It depends on ${entry.missing.join(", ")}.`),
    entry.cause && html("p", {}, entry.cause === "undefined" ? "It rests on its own absence, so it is not granted."
      : `It was not settled (${entry.cause}), so it is not granted.`),
    entry.example && [soft("The chain is for this request:"), wrapped(entry.example)],
    entry.chain.length > 0 && html("ol", {}, entry.chain.map(chainStep)),
    entry.chain_is_cut && notice("The chain goes on. ", code("--explain"), " prints all of it.")));
  byId("evidence").scrollTop = 0;
}

function tableRow(row, place, page) {
  const { role, entry } = row;
  const select = ({ currentTarget }) => {
    byId("table").querySelectorAll(".selected").forEach((other) => other.classList.remove("selected"));
    currentTarget.classList.add("selected");
    showEvidence(row);
    if (graph.nodes.length > mostDrawnNodes) {
      showGraph(role.node);
    }
    byId("evidence").scrollIntoView({ block: "nearest" });
  };
  const isRepeated = place > 0 && page[place - 1].role === role;
  return html("tr", { tabindex: 0, click: select },
    html("td", { class: isRepeated ? "repeated" : "" }, code(role.role),
      !isRepeated && role.omitted_members > 0 && html("p", {}, badge(`up to ${role.omitted_members.toLocaleString("en")} more`, "warn"))),
    html("td", {}, code(entry.member)),
    html("td", {}, badge(entry.verdict), entry.condition && code(entry.condition)));
}

function showTable() {
  const words = byId("search").value.toLowerCase().split(/\s+/);
  const verdict = byId("verdict").value;
  const found = rows.filter((row) => (chosenNode === null || row.role.node === chosenNode) &&
    (verdict === "" || row.entry.verdict === verdict) && words.every((word) => row.words.includes(word)));
  const head = () => html("thead", {}, html("tr", {}, ["Role", "Member", "Verdict and condition"].map((title) => html("th", {}, title))));
  const caveats = [
    !memberships.complete && " This table is incomplete.",
    rows.some((row) => row.entry.like) && " A row for “every” principal may still cover a name.",
  ];
  byId("matches").textContent = counted(found.length, "membership");
  byId("table").replaceChildren(found.length === 0 ? html("p", { class: "item soft" }, "No row matches.", caveats)
    : pagedList(found, 25, (page) => html("table", {}, head(), html("tbody", {}, page.map(tableRow)))));
}

function showNotes() {
  const shortened = memberships.roles.filter((role) => role.omitted_members > 0).length;
  const undecided = rows.filter((row) => row.entry.verdict === "unknown").length;
  const gaps = [
    memberships.omitted_roles > 0 && `It leaves out ${counted(memberships.omitted_roles, "role")}.`,
    shortened > 0 && `It has only the first members of ${counted(shortened, "role")}.`,
    undecided > 0 && `It has ${counted(undecided, "membership")} that could not be settled.`,
  ].filter(Boolean).join(" ");
  byId("member-notes").append(html("div", {}, !memberships.complete && notice(html("strong", {}, "This table is incomplete. "),
    gaps, " For the rest, narrow the report with ", code("--role"), ", raise ", code("--limit"), " or ", code("--budget"),
    ", or run ", code("rtcheck members"), ".")));
  byId("graph-notes").append(html("div", {},
    !graph.complete && notice("The budget ran out, so this graph is incomplete."),
    graph.nodes.length > mostDrawnNodes && notice(
      `The graph has ${counted(graph.nodes.length, "node")}. It shows up to ${mostDrawnNodes} around the role that you select, here or in the table.`)));
}

showSummary();
if (diff) {
  showChanges();
}
showFindings();
showNotes();
showGraph(null);
showTable();
byId("legend").append(...graphLegend());
byId("evidence").append(soft("The chain of statements behind a membership appears here."));
byId("search").addEventListener("input", showTable);
byId("verdict").addEventListener("change", showTable);
byId("chosen").addEventListener("click", () => chooseNode(chosenNode));
