// Places the cases of a timeline: time runs to the right, and each case stands near its infector.

const BIN_PIXELS = 3;
const SLACK = 1.3; // The height over that of the most crowded moment, so that families stay apart.
const FOLLOWS = 3;
const MOST_ROWS_A_CASE = 2.2;

/**
 * Gives each case a `y`, and returns the height. A case has its `x`, the `width` that it and its
 * name take from there, and maybe the case that is its `parent`. No two overlap.
 */
export function placeCases(cases, rowHeight, leastHeight) {
  const binsOf = ({ x, width }) => {
    const [first, last] = [x, x + width].map((edge) => Math.floor(edge / BIN_PIXELS));
    return Array.from({ length: last - first + 1 }, (_, place) => first + place);
  };
  const demand = new Map();
  for (const bin of cases.flatMap(binsOf)) demand.set(bin, (demand.get(bin) ?? 0) + 1);
  const { places, leaves } = treeOrder(cases);
  const roomy = Math.min(leastHeight, MOST_ROWS_A_CASE * rowHeight * leaves);
  const height = Math.max(roomy, SLACK * rowHeight * Math.max(...demand.values()));
  const floors = new Map();
  let lowest = 0;
  for (const one of cases.toSorted((a, b) => places.get(a) - places.get(b))) {
    const bins = binsOf(one);
    // Where a crowd has pushed cases down, their neighbours in the tree follow.
    const wanted = Math.max((places.get(one) / leaves) * height, lowest - FOLLOWS * rowHeight);
    one.y = Math.max(wanted, ...bins.map((bin) => floors.get(bin) ?? 0));
    for (const bin of bins) floors.set(bin, one.y + rowHeight);
    lowest = Math.max(lowest, one.y);
  }
  return Math.max(...floors.values());
}

/** The leaves are numbered in depth-first order, and every other case is amid its children. */
function treeOrder(cases) {
  const byTime = cases.toSorted((a, b) => a.x - b.x);
  const children = Map.groupBy(byTime, (one) => one.parent);
  const places = new Map();
  let leaves = 0;
  const visit = (one) => {
    places.set(one, null);
    const below = [];
    for (const child of children.get(one) ?? []) if (!places.has(child)) below.push(visit(child));
    places.set(one, below.length ? (below[0] + below.at(-1)) / 2 : leaves++);
    return places.get(one);
  };
  // Two cases may each be the other's likeliest infector, and then no root leads to them.
  for (const one of [...byTime.filter(({ parent }) => !parent), ...byTime]) {
    if (!places.has(one)) visit(one);
  }
  return { places, leaves };
}
