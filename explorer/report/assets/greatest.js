
// The greatest k for each n and d. It follows page.js in one script, and is built when first shown.

const reachTable = byId("reaches");
const reachOf = new Map();
let reached = null;

function buildGreatest() {
  const reaches = greatest.map(([n, d, text, lower, upper, k, source, rules]) =>
    ({ n, d, text, lower, upper, k, source, rules }));
  layOut(reachTable, reaches, "d", "reach");
  for (const reach of reaches) {
    const { element, text, lower, upper, k, source, rules } = reach;
    element.textContent = text;
    if (!source || k !== lower) element.className = "none guaranteed";
    else element.className = lower === upper ? "gap0" : rules ? "gap1" : "gap2";
    reachOf.set(element, reach);
  }
  const linked = reachOf.get(byId(location.hash.slice(1)));
  linked?.element.scrollIntoView({ block: "center", inline: "center" });
  return linked ?? reaches.find((reach) => reach.source) ?? reaches[0];
}

function showReach(reach) {
  moveTabStop(reached?.element, reach.element);
  reached = reach;
  const { n, d, text, lower, upper, k, source, rules } = reach;
  const panel = byId("details");
  panel.replaceChildren();
  const range = lower === null ? `≤ ${upper}` : `${lower === upper ? "=" : "in"} ${span(lower, upper)}`;
  add(panel, "h2", `n = ${n}, d ≥ ${d}: greatest k ${range}`);
  addFields(panel, {
    [`k ≥ ${lower}`]: lower !== k && "guaranteed; no stored code reaches it",
    [`k ≥ ${k}`]: source && (rules ? `follows from the code below by ${rules}` : "a stored code"),
    [`k ≤ ${upper}`]: text.endsWith("?")
      ? "perhaps loose: linear-programming bound not computed"
      : "no greater k is possible",
  });
  if (!source) return;
  add(panel, "h3", `Stored code ${titleOf(codeOf[source])}`);
  showCode(add(panel, "div", "", { id: "code" }), codeOf[source]);
}

const showGreatest = () => showReach(reached ?? buildGreatest());

reachTable.addEventListener("focusin", ({ target }) => reachOf.has(target) && showReach(reachOf.get(target)));
reachTable.addEventListener("keydown", steer);
byId("show-greatest").hidden = !greatest.length;
