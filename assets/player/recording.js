// Reads what lab/export/page.c wrote. An item has the members of Item in scenes/picture/picture.h.

const BOX = 0, TEXT = 1, CURVE = 2, TRIANGLE = 3;

// "rrggbb" or "rrggbbaa" as [r, g, b, a].
function readColor(hex = "00000000") {
  return hex.padEnd(8, "f").match(/../g).map((pair) => parseInt(pair, 16));
}

function readItem(written, frame) {
  return {
    rect: [0, 0, 0, 0], bounds: [0, 0, 0, 0], points: [0, 0, 0, 0, 0, 0, 0, 0], clip: frame,
    radius: 0, width: 0, size: 0, font: 0, arc: 0, layer: 0, text: "",
    ...written,
    fill: readColor(written.fill),
    stroke: readColor(written.stroke),
  };
}

// Each picture is written against the one before it, where a number stands for that item of it.
function readRecording(json) {
  const recording = JSON.parse(json);
  const frame = [0, 0, recording.width, recording.height];
  let last = [];
  for (const beat of recording.beats) {
    beat.pictures = beat.pictures.map((items) => {
      last = items.map((item) => (typeof item === "number" ? last[item] : readItem(item, frame)));
      return last;
    });
  }
  return recording;
}
