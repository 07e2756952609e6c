// The times of an answer, which are numbers or ISO dates, along an axis.

const DAY = 86_400_000;
const DAY_STEPS = [1 / 24, 1 / 8, 1 / 4, 1 / 2, 1, 2, 7, 14, 28, 91, 182, 364];
const FIRST_MONDAY = 4; // In days since 1970 began.
const TICK_PIXELS = 90;
const BREAK_PIXELS = 80;
const FEWEST_TO_BREAK = 20;
const MOST_BREAKS = 3;

/** A time as a number: a date counts days. */
export function numeric(time) {
  if (typeof time !== "string") return time;
  return Date.parse(/T[\d:.]+$/.test(time) ? `${time}Z` : time) / DAY;
}

/**
 * An axis from `left` to `right` for these sorted `times`. It is broken at any long gap, so that one
 * late case does not crowd all the others. Gives `x(time)`, its `scale` in pixels, the `length` of
 * time that it shows, the `ticks`, each with its `x` and `text`, and the x of the `breaks`.
 */
export function timeAxis(times, left, right, areDates) {
  const pieces = piecesOf(times);
  const length = pieces.reduce((sum, { first, last }) => sum + last - first, 0);
  const scale = (right - left - BREAK_PIXELS * (pieces.length - 1)) / length;
  let start = left;
  for (const piece of pieces) {
    piece.x = start;
    start += (piece.last - piece.first) * scale + BREAK_PIXELS;
  }
  const x = (time) => {
    const piece = pieces.findLast(({ first }) => first <= time) ?? pieces[0];
    return piece.x + (time - piece.first) * scale;
  };
  const rough = TICK_PIXELS / scale;
  const step = (areDates && DAY_STEPS.find((days) => days >= rough)) || roundStep(rough);
  const hasYears = step >= 91 || times.at(-1) - times[0] > 300;
  const ticks = pieces
    .flatMap((piece) => roundTimes(piece, step, areDates))
    .map((time) => ({ x: x(time), text: areDates ? dateText(time, hasYears) : numberText(time) }));
  const breaks = pieces.slice(1).map((piece) => piece.x - BREAK_PIXELS / 2);
  return { x, scale, length, ticks, breaks };
}

/** A gap is left out if it is over half as long as what then remains. */
function piecesOf(times) {
  if (times[0] === times.at(-1)) return [{ first: times[0] - 1, last: times[0] + 1 }];
  const gaps = times.slice(1).map((time, place) => ({ place, length: time - times[place] }));
  const cuts = [];
  let rest = times.at(-1) - times[0];
  for (const { place, length } of gaps.sort((a, b) => b.length - a.length).slice(0, MOST_BREAKS)) {
    const isLong = length > (rest - length) / 2 && new Set(times).size > 2 * MOST_BREAKS;
    if (!isLong || times.length < FEWEST_TO_BREAK) break;
    cuts.push(place);
    rest -= length;
  }
  const ends = [...cuts.sort((a, b) => a - b), times.length - 1];
  return ends.map((end, n) => ({ first: times[n ? ends[n - 1] + 1 : 0], last: times[end] }));
}

/** The multiples of `step` in a piece of the axis, or its first time if it has none. */
function roundTimes({ first, last }, step, areDates) {
  const origin = areDates && step >= 7 ? FIRST_MONDAY : 0;
  const start = Math.ceil((first - origin) / step);
  const length = Math.floor((last - origin) / step) - start + 1;
  if (length < 1) return [first];
  return Array.from({ length }, (_, place) => Math.max(first, origin + (start + place) * step));
}

function numberText(time) {
  return String(Number(time.toPrecision(12)));
}

function dateText(days, hasYear) {
  const date = new Date(Math.round(days * DAY));
  const day = { day: "numeric", month: "short", ...(hasYear && { year: "numeric" }) };
  const clock = date.getTime() % DAY !== 0 && { hour: "2-digit", minute: "2-digit" };
  return date.toLocaleString("en-GB", { timeZone: "UTC", ...day, ...clock });
}

/** The least of 1, 2 and 5 times a power of ten that is at least `rough`. */
export function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
}
