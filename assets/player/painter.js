// Draws a list of items as SVG, as lab/export/svg.c does. Elements are kept and changed in place.

const TEXT_BASELINE = 0.96, DASH_LENGTH = 2, DASH_GAP = 3.5;
const FONT_CLASSES = ["", "bold", "mono", "mono bold"];

function svgElement(tag, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const name in attributes) element.setAttribute(name, attributes[name]);
  return element;
}

function paintOf([r, g, b, a]) {
  return a === 0 ? "none" : `rgba(${r},${g},${b},${(a / 255).toFixed(3)})`;
}

function strokeOf({ stroke, width, dashed }) {
  return {
    stroke: paintOf(stroke),
    "stroke-width": width,
    "stroke-dasharray": dashed ? `${DASH_LENGTH * width} ${DASH_GAP * width}` : "none",
  };
}

// As item_arrow_head in scenes/picture/item.c.
function arrowOf({ points, width }) {
  const [tipX, tipY] = points.slice(6);
  const away = (i) => Math.hypot(tipX - points[i], tipY - points[i + 1]);
  const from = [4, 2, 0].find((i) => away(i) > 0.01);
  const dx = from === undefined ? 1 : (tipX - points[from]) / away(from);
  const dy = from === undefined ? 0 : (tipY - points[from + 1]) / away(from);
  const length = 4 + 3.2 * width, half = length * 0.48;
  const x = tipX - dx * length, y = tipY - dy * length;
  const control = (i) => (away(i) < length ? [x, y] : points.slice(i, i + 2));
  return {
    head: [tipX, tipY, x - dy * half, y + dx * half, x + dy * half, y - dx * half],
    shaft: [points[0], points[1], ...control(2), ...control(4), x, y],
  };
}

function boxShape(item) {
  const [x, y, w, h] = item.rect;
  const inset = item.stroke[3] > 0 ? Math.max(0, Math.min(item.width / 2, w / 4, h / 4)) : 0;
  const width = Math.max(0, w - 2 * inset), height = Math.max(0, h - 2 * inset);
  const rx = Math.max(0, Math.min(item.radius - inset, width / 2, height / 2));
  return ["rect", { x: x + inset, y: y + inset, width, height, rx, fill: paintOf(item.fill),
                    ...strokeOf(item) }];
}

function textShape({ rect, size, font, fill, text }) {
  return ["text", { x: rect[0], y: rect[1] + size * TEXT_BASELINE, "font-size": size,
                    class: FONT_CLASSES[font], fill: paintOf(fill), textLength: rect[2],
                    lengthAdjust: "spacingAndGlyphs" }, text];
}

function triangleShape(points, color) {
  return ["polygon", { points: points.slice(0, 6).join(), fill: paintOf(color) }];
}

function curveShape(points, item) {
  return ["path", { d: `M${points.slice(0, 2)}C${points.slice(2)}`, fill: "none",
                    ...strokeOf(item) }];
}

// Each shape is a tag, its attributes and perhaps its text.
function shapesOf(item) {
  if (item.type === BOX) return [boxShape(item)];
  if (item.type === TEXT) return [textShape(item)];
  if (item.type === TRIANGLE) return [triangleShape(item.points, item.fill)];
  if (!item.arrow) return [curveShape(item.points, item)];
  const { head, shaft } = arrowOf(item);
  return [triangleShape(head, item.stroke), curveShape(shaft, item)];
}

function updateChild(parent, index, [tag, attributes, text = ""]) {
  let element = parent.childNodes[index];
  if (element?.tagName !== tag) {
    const fresh = Object.assign(svgElement(tag), { shown: {} });
    element ? element.replaceWith(fresh) : parent.append(fresh);
    element = fresh;
  }
  for (const name in attributes)
    if (element.shown[name] !== attributes[name]) element.setAttribute(name, attributes[name]);
  element.shown = attributes;
  if (tag === "text" && element.textContent !== text) element.textContent = text;
  return element;
}

function keepChildren(parent, count) {
  while (parent.childNodes.length > count) parent.lastChild.remove();
}

// Each run of items with one clip goes into an inner <svg>, which shows nothing outside itself.
function paint(root, items) {
  let runs = 0;
  for (let at = 0; at < items.length; runs++) {
    const [x, y, w, h] = items[at].clip;
    const width = Math.max(0, w), height = Math.max(0, h);
    const run = updateChild(root, runs,
      ["svg", { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` }]);
    let shapes = 0;
    for (const clip = items[at].clip.join(); items[at]?.clip.join() === clip; at++)
      for (const shape of shapesOf(items[at])) updateChild(run, shapes++, shape);
    keepChildren(run, shapes);
  }
  keepChildren(root, runs);
}
