// Cedar and Casbin as peers: node peers.js cedar|casbin WORKLOAD FOLDER
// Each gives `prepare`, which is not timed, and `check`, which takes what that returns.
"use strict";

const fs = require("fs");
const path = require("path");

const MOST_NANOSECONDS = 3e9;

function rows(folder, name) {
  const lines = fs.readFileSync(path.join(folder, name), "utf8").split("\n");
  return lines.slice(0, -1).map((line) => line.split("\t"));
}

// Cedar keeps no data. It is handed the few entities that a request needs, found beforehand.
function cedar(workload, facts) {
  const engine = require("@cedar-policy/cedar-wasm/nodejs");
  const index = new Map();
  for (const [kind, first, second, number] of facts) {
    const key = `${kind} ${first}`;
    index.set(key, [...(index.get(key) || []), { name: second, number: Number(number) }]);
  }
  const found = (kind, name) => index.get(`${kind} ${name}`) || [];
  const names = (kind, name) => found(kind, name).map((fact) => fact.name);
  const above = (kind, name) => names(kind, name).flatMap((next) => [next, ...above(kind, next)]);
  const uid = (id) => ({ type: "E", id });
  const reference = (id) => ({ __entity: uid(id) });
  const entity = (id, attrs, parents = []) => ({ uid: uid(id), attrs, parents: parents.map(uid) });

  function spenders(name) {
    const [given] = [...found("root", name), ...found("delegate", name)];
    const attrs = { limit: given.number, frozen: found("frozen", name).length > 0 };
    return given.name === "-"
      ? [entity(name, attrs)]
      : [entity(name, { ...attrs, giver: reference(given.name) }), ...spenders(given.name)];
  }
  // Cedar has no recursion, so the levels are written out.
  const covers = (who, amount, levels) =>
    `${who}.limit >= ${amount} && !${who}.frozen && (!(${who} has giver)` +
    (levels > 0 ? ` || (${covers(`${who}.giver`, `${who}.limit`, levels - 1)}))` : ")");

  const [condition, entities] = {
    rbac: ["principal in resource.role", (resource, user) => [
      entity(user, {}, names("member", user)),
      entity(resource, { role: reference(names("grant", resource)[0]) })]],
    drive: ["principal in resource.viewers", (resource, user) => [
      entity(user, {}, names("member", user).flatMap((group) => [group, ...above("nested", group)])),
      entity(resource, {
        viewers: above("parent", resource).flatMap((at) => names("share", at)).map(reference) })]],
    polynomial: [
      'principal == E::"Charlie" && 3 * context.c - 4 * context.a * context.a - 2 * context.b >= 0',
      () => []],
    delegation: [covers("principal", "context.a", 8), (resource, user) => spenders(user)],
  }[workload];
  engine.preparsePolicySet("bench", {
    staticPolicies: `permit(principal, action, resource) when { ${condition} };` });
  return {
    prepare: (resource, user, a, b, c) => ({
      principal: uid(user), action: uid("act"), resource: uid(resource),
      context: { polynomial: { a, b, c }, delegation: { a } }[workload] || {},
      preparsedPolicySetId: "bench", entities: entities(resource, user) }),
    check: (call) => engine.statefulIsAuthorized(call).response.decision === "allow",
  };
}

// Everything is a link in Casbin's role graph, since it tries its `p` rules one by one.
async function casbin(workload, facts) {
  const { newEnforcer, newModelFromString, DefaultRoleManager } = require("casbin");
  if (workload === "delegation") {
    return null;  // Its links carry no values.
  }
  const isPolynomial = workload === "polynomial";
  const enforcer = await newEnforcer(newModelFromString(`
    [request_definition]
    r = ${isPolynomial ? "sub, a, b, c" : "sub, obj"}
    [policy_definition]
    p = sub
    [role_definition]
    g = _, _
    [policy_effect]
    e = some(where (p.eft == allow))
    [matchers]
    m = ${isPolynomial ? 'r.sub == "Charlie" && 3 * r.c - 4 * r.a * r.a - 2 * r.b >= 0'
                       : "g(r.sub, r.obj)"}`));
  enforcer.setRoleManager(new DefaultRoleManager(12));
  const links = enforcer.getModel().model.get("g").get("g").policy;
  for (const [kind, first, second] of facts) {
    links.push(kind === "member" || kind === "nested" ? [first, second] : [second, first]);
  }
  await enforcer.buildRoleLinks();
  return {
    prepare: (resource, user, a, b, c) => (isPolynomial ? [user, a, b, c] : [user, resource]),
    check: (values) => enforcer.enforceSync(...values),
  };
}

async function main([name, workload, folder]) {
  const now = () => process.hrtime.bigint();
  const peer = await { cedar, casbin }[name](workload, rows(folder, "facts.tsv"));
  if (!peer) {
    return ["inexpressible"];
  }
  const lines = [];
  const first = now();
  for (const [resource, user, ...numbers] of rows(folder, "requests.tsv")) {
    const prepared = peer.prepare(resource, user, ...numbers.map(Number));
    const before = now();
    const start = now();
    const isAllowed = peer.check(prepared);
    const end = now();
    lines.push(`${Number(isAllowed)} ${end - start} ${start - before}`);
    if (end - first > MOST_NANOSECONDS) {
      break;
    }
  }
  return lines;
}

main(process.argv.slice(2))
  .catch((error) => (error.code === "MODULE_NOT_FOUND" ? ["skipped"] : Promise.reject(error)))
  .then((lines) => console.log(lines.join("\n")));
