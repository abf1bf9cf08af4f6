// The motion between two pictures. It follows scenes/picture/tween.c, and a test compares them.

const FADE_OUT_END = 0.3, FADE_IN_START = 0.35, FADE_IN_END = 0.75;
const FADE_IN_DELAY = 0.25, FAR_ACROSS = 10, FAR_DOWN = 2;
const SWAP_START = 0, SWAP_MIDDLE = 0.12, SWAP_END = 0.3;
const RESTING = 0, FLYING = 1, FLOATING = 2;

const lerp = (a, b, t) => a + (b - a) * t;
const lerpAll = (a, b, t) => a.map((value, i) => lerp(value, b[i], t));
const ramp = (t, start, end) => Math.min(1, Math.max(0, (t - start) / (end - start)));

// What is not drawn has no hue to pass through.
function mixColors(a, b, t) {
  const hue = lerpAll(a[3] === 0 ? b : a, b[3] === 0 ? a : b, t).slice(0, 3);
  return [...hue, lerp(a[3], b[3], t)].map(Math.round);
}

// For each item of `to`, the index of its partner in `from`, if it has one.
function pairItems(from, to) {
  const waiting = new Map();
  from.forEach(({ key, type }, index) => {
    if (!waiting.has(key + type)) waiting.set(key + type, []);
    waiting.get(key + type).push(index);
  });
  return to.map(({ key, type }) => waiting.get(key + type)?.shift());
}

function shifted(item, dx, dy) {
  const [x, y, w, h] = item.rect;
  return { ...item, rect: [x + dx, y + dy, w, h],
           points: item.points.map((value, i) => value + (i % 2 === 0 ? dx : dy)) };
}

// A list of that one item, or an empty one.
function faded(item, opacity) {
  const fade = ([r, g, b, a]) => [r, g, b, Math.round(a * opacity)];
  return opacity > 0 ? [{ ...item, fill: fade(item.fill), stroke: fade(item.stroke) }] : [];
}

function flies(old, item) {
  return item.arc !== 0 &&
    [0, 1].some((i) => old.rect[i] !== item.rect[i] || old.points[i] !== item.points[i]);
}

function travelsFar(old, item) {
  return old && item.text && item.arc === 0 && old.text === item.text &&
    (Math.abs(item.rect[0] - old.rect[0]) > FAR_ACROSS * item.size ||
     Math.abs(item.rect[1] - old.rect[1]) > FAR_DOWN * item.size);
}

function blend(old, item, t) {
  const between = {
    ...(t < 0.5 ? old : item),
    rect: lerpAll(old.rect, item.rect, t),
    clip: lerpAll(old.clip, item.clip, t),
    points: lerpAll(old.points, item.points, t),
    fill: mixColors(old.fill, item.fill, t),
    stroke: mixColors(old.stroke, item.stroke, t),
    radius: lerp(old.radius, item.radius, t),
    width: lerp(old.width, item.width, t),
    size: Math.round(lerp(old.size, item.size, t)),
  };
  return flies(old, item) ? shifted(between, 0, -item.arc * 4 * t * (1 - t)) : between;
}

// One text gives way to another. Each keeps its own size, and travels with its box.
function swapped(old, item, t, eased) {
  const middle = ({ bounds }, axis) => bounds[axis] + bounds[axis + 2] / 2;
  const dx = old.rect[0] === item.rect[0] ? 0 : middle(item, 0) - middle(old, 0);
  const dy = middle(item, 1) - middle(old, 1);
  return t < SWAP_MIDDLE
    ? faded(shifted(old, dx * eased, dy * eased), 1 - ramp(t, SWAP_START, SWAP_MIDDLE))
    : faded(shifted(item, dx * (eased - 1), dy * (eased - 1)), ramp(t, SWAP_MIDDLE, SWAP_END));
}

function arriving(old, item, t, delay) {
  const eased = t * t * (3 - 2 * t);
  if (!old && item.enter) {
    const [dx, dy] = item.enter;
    return faded(shifted(item, dx * (1 - eased), dy * (1 - eased)), ramp(t, 0, FADE_OUT_END));
  }
  if (!old) return faded(item, ramp(t - delay, FADE_IN_START, FADE_IN_END));
  return old.text === item.text ? [blend(old, item, eased)] : swapped(old, item, t, eased);
}

function tween(from, to, t) {
  if (t <= 0 || t >= 1) return t <= 0 ? from : to;
  const sources = pairItems(from, to), stays = new Set(sources), out = [];
  const delay = to.some((item, i) => travelsFar(from[sources[i]], item)) ? FADE_IN_DELAY : 0;
  const addLeaving = (first) => {
    for (let i = first; i < from.length && !stays.has(i); i++)
      out.push(...faded(from[i], 1 - ramp(t, 0, FADE_OUT_END)));
  };
  addLeaving(0);
  for (const pass of [RESTING, FLYING, FLOATING]) {
    to.forEach((item, i) => {
      const old = from[sources[i]];
      if (pass !== (item.layer > 0 ? FLOATING : old && flies(old, item) ? FLYING : RESTING)) return;
      out.push(...arriving(old, item, t, delay));
      if (old) addLeaving(sources[i] + 1);
    });
  }
  return out;
}
