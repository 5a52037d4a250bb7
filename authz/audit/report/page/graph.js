/* global html, svg, counted */
/* exported drawGraph, graphLegend, mostDrawnNodes */

const mostDrawnNodes = 80;
const mostLabelCharacters = 34;
const characterWidth = 7.3;
const gaps = { column: 64, row: 14, margin: 28 };
const flows = {
  includes: "gives its members",
  delegated: "gives its members by delegation",
  names_owners: "says who may delegate",
  excludes: "takes members away",
};

// The nodes nearest to one. All of them, if they are few.
function nodesToDraw(graph, centre) {
  if (graph.nodes.length <= mostDrawnNodes) {
    return graph.nodes.map((node, id) => id);
  }
  const neighbours = graph.nodes.map(() => []);
  for (const { from, to } of graph.edges) {
    neighbours[to].push(from);
    neighbours[from].push(to);
  }
  const busiest = neighbours.reduce((best, list, id) => (list.length > neighbours[best].length ? id : best), 0);
  const found = new Set([centre === null ? busiest : centre]);
  for (const id of found) {
    neighbours[id].forEach((next) => found.size < mostDrawnNodes && found.add(next));
  }
  return [...found];
}

// Each role stands left of those that it reads, but for the edges that close a cycle.
function assignColumns(boxes, edges) {
  const order = [];
  const seen = new Set();
  const visit = (box) => {
    if (!seen.has(box)) {
      seen.add(box);
      edges.filter((edge) => edge.reader === box).forEach((edge) => visit(edge.source));
      order.unshift(box);
    }
  };
  const isRead = (box) => edges.some((edge) => edge.source === box && edge.reader !== box);
  [...boxes.filter((box) => !isRead(box)), ...boxes].forEach(visit);
  order.forEach((box, place) => {
    for (const { reader, source } of edges) {
      if (reader === box && order.indexOf(source) > place) {
        source.column = Math.max(source.column, box.column + 1);
      }
    }
  });
}

// A long edge gets a waypoint in each column that it crosses, so that it passes between the boxes.
function fillColumns(boxes, edges) {
  const columns = [];
  const put = (box) => (columns[box.column] = columns[box.column] || []).push(box);
  boxes.forEach(put);
  for (const edge of edges.filter(({ reader, source }) => reader !== source)) {
    const [left, right] = [edge.reader, edge.source].sort((a, b) => a.column - b.column);
    edge.route = [left];
    for (let column = left.column + 1; column < right.column; column++) {
      edge.route.push({ column, width: 0, height: 0, neighbours: [] });
      put(edge.route[edge.route.length - 1]);
    }
    edge.route.push(right);
    edge.route.slice(1).forEach((box, place) => {
      box.neighbours.push(edge.route[place]);
      edge.route[place].neighbours.push(box);
    });
  }
  return columns;
}

// Moves each box towards the mean of its neighbours, and then apart from the others in its column.
function settleColumn(column, side) {
  const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
  for (const box of column) {
    const near = box.neighbours.filter((other) => (other.column - box.column) * side >= 0);
    box.wish = near.length > 0 ? mean(near.map((other) => other.y)) : box.y;
  }
  column.sort((a, b) => a.wish - b.wish);
  const blocks = [];
  for (const box of column) {
    let block = { boxes: [box] };
    for (;;) {
      let height = 0;
      block.offsets = block.boxes.map((each) => (height += each.height + gaps.row) - (each.height + gaps.row) / 2);
      block.top = mean(block.boxes.map((each, place) => each.wish - block.offsets[place]));
      block.bottom = block.top + height;
      if (blocks.length === 0 || blocks[blocks.length - 1].bottom <= block.top) {
        break;
      }
      block = { boxes: [...blocks.pop().boxes, ...block.boxes] };
    }
    blocks.push(block);
  }
  blocks.forEach(({ boxes, top, offsets }) => boxes.forEach((box, place) => (box.y = top + offsets[place])));
}

function place(columns) {
  let x = gaps.margin;
  for (const column of columns) {
    const width = Math.max(...column.map((box) => box.width));
    column.forEach((box, row) => Object.assign(box, { x, y: row * 44, width }));
    x += width + gaps.column;
  }
  for (const side of [-1, 1, -1, 1, -1, 1, -1, 0, 0]) {
    (side > 0 ? [...columns].reverse() : columns).forEach((column) => settleColumn(column, side));
  }
  const all = columns.flat();
  const top = all.reduce((least, box) => Math.min(least, box.y - box.height / 2), Infinity);
  all.forEach((box) => (box.y += gaps.margin - top));
  const bottom = all.reduce((most, box) => Math.max(most, box.y + box.height / 2), 0);
  return { width: x - gaps.column + gaps.margin + 12, height: bottom + gaps.margin };
}

// Edges of different kinds meet a box at different heights.
function edgePath({ reader, route, flow }) {
  const lift = (box) => (box.height > 0 ? [0, 6, -6, 10][Object.keys(flows).indexOf(flow)] : 0);
  if (!route) {
    const [x, y, reach] = [reader.x + reader.width, reader.y, 30 + lift(reader)];
    return `M${x},${y - 7} C${x + reach},${y - 20} ${x + reach},${y + 20} ${x},${y + 7}`;
  }
  let path = `M${route[0].x + route[0].width},${route[0].y + lift(route[0])}`;
  route.slice(1).forEach((box, before) => {
    const [middle, y] = [box.x - gaps.column / 2, box.y + lift(box)];
    path += ` C${middle},${route[before].y + lift(route[before])} ${middle},${y} ${box.x},${y}`;
    path += box.height === 0 ? ` h${box.width}` : "";
  });
  return path;
}

function drawEdge(edge, selected) {
  const isNear = selected === null || edge.from === selected || edge.to === selected;
  const end = edge.route && edge.route[0] === edge.reader ? "marker-start" : "marker-end";
  return svg("path", { class: `edge ${edge.flow} ${isNear ? "" : "faded"}`, d: edgePath(edge), [end]: `url(#${edge.flow})` },
    svg("title", {}, `${edge.source.label} ${flows[edge.flow]}: ${edge.reader.label}`));
}

function drawNode(box, selected, choose) {
  const classes = ["node", box.id === selected ? "selected" : "", box.roles === 0 ? "empty" : ""];
  const top = box.y - box.height / 2;
  return svg("g", { class: classes.join(" "), tabindex: 0, role: "button", click: () => choose(box.id) },
    svg("title", {}, box.label),
    svg("rect", { x: box.x, y: top, width: box.width, height: box.height, rx: 6 }),
    svg("text", { x: box.x + 10, y: top + 19 }, box.text),
    box.roles > 1 && svg("text", { class: "count", x: box.x + 10, y: top + 34 }, counted(box.roles, "role")));
}

function arrowhead(flow) {
  const shape = { viewBox: "0 0 10 10", refX: 9, refY: 5, markerWidth: 6, markerHeight: 6 };
  return svg("marker", { id: flow, class: flow, orient: "auto-start-reverse", ...shape },
    svg("path", { d: "M0,0 L10,5 L0,10 z" }));
}

// `selected` is a node's index, or null.
function drawGraph(graph, selected, choose) {
  const boxes = new Map(nodesToDraw(graph, selected).map((id) => {
    const { label, roles } = graph.nodes[id];
    const letters = [...label];
    const half = mostLabelCharacters / 2;
    const shown = letters.length > mostLabelCharacters ? [...letters.slice(0, half), "…", ...letters.slice(1 - half)] : letters;
    const size = { width: 20 + characterWidth * shown.length, height: roles > 1 ? 42 : 30 };
    return [id, { id, label, roles, text: shown.join(""), column: 0, neighbours: [], ...size }];
  }));
  const edges = graph.edges.filter(({ from, to }) => boxes.has(from) && boxes.has(to))
    .map((edge) => ({ ...edge, reader: boxes.get(edge.to), source: boxes.get(edge.from) }));
  assignColumns([...boxes.values()], edges);
  const { width, height } = place(fillColumns([...boxes.values()], edges));
  // It shrinks a little to fit, and then scrolls.
  const style = `width: clamp(${0.75 * width}px, 100%, ${width}px)`;
  return svg("svg", { style, viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": "Delegation graph" },
    svg("defs", {}, Object.keys(flows).map(arrowhead)),
    edges.map((edge) => drawEdge(edge, selected)),
    [...boxes.values()].map((box) => drawNode(box, selected, choose)));
}

function graphLegend() {
  return Object.entries(flows).map(([flow, meaning]) => html("li", {},
    svg("svg", { width: 32, height: 8 }, svg("path", { class: `edge ${flow}`, d: "M0,4 h32" })), meaning));
}
