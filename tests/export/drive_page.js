// Runs at the end of a page recorded from sample.md, and uses it as a student would. The page is
// then replaced by a line for each check that failed, and "checked".

const failures = [];
function check(what, actual, expected) {
  if (actual !== expected) failures.push(`${what}: ${actual}, not ${expected}`);
}

const step = () => parseInt(element("counter").value, 10);
const press = (key) => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
const stage = () => [...element("items").querySelectorAll("svg > *")].map((shape) => shape.outerHTML).join();

function touch(fromX, toX) {
  for (const [type, clientX] of [["pointerdown", fromX], ["pointerup", toX]])
    element("screen").dispatchEvent(
      new PointerEvent(type, { clientX, clientY: 100, isPrimary: true, pointerType: "touch" }));
}

// The test owns the clock and the frames.
let clock = 0, pendingFrame = null;
performance.now = () => clock;
window.requestAnimationFrame = (frame) => (pendingFrame = frame);
function after(seconds) {
  clock += seconds * 1000;
  const frame = pendingFrame;
  pendingFrame = null;
  frame?.();
  return stage();
}

function checkStepping() {
  const first = stage(), seconds = recording.beats[1].motion;
  check("first caption", element("what").textContent, "A small set of integers.");
  press("ArrowRight");
  const onTheWay = after(seconds / 4), second = after(seconds);
  check("step after the right arrow", step(), 2);
  check("pictures before, in and after the motion", new Set([first, onTheWay, second]).size, 3);
  press("PageUp");
  check("the way back is the same", after(seconds * 3 / 4) === onTheWay, true);
  check("it ends where it began", after(seconds) === first, true);
  touch(400, 200);
  touch(600, 600);
  check("step after a swipe and a tap", step(), 3);
  touch(200, 400);
  touch(10, 10);
  check("step after both the other way", step(), 1);
  press("t");
  check("captions hidden", element("caption").hidden, true);
}

function checkChapters() {
  check("chapters", [...element("chapters").options].map(({ text }) => text).join("|"),
        "Widening|键 --> </script>");
  press("]");
  check("chapter after ]", element("chapters").selectedIndex, 1);
  press("End");
  after(9);
  check("step after End", step(), recording.beats.length);
  check("the key is text", element("items").textContent.includes("</script><!--<b>&amp;-->"), true);
  check("title", document.title, "A sample; with </title> & =#");
  check("requests", performance.getEntriesByType("resource").length, 0);
}

// The picture of the answer, after doing that at the question.
function answerAfter(action) {
  player.goByHand(recording.beats.findIndex((beat) => beat.choices));
  check("choices", element("choices").children.length, 2);
  action();
  while (player.beat.why !== "70000 is new." && step() < recording.beats.length) press(" ");
  return after(9);
}

function checkQuestion() {
  const passed = answerAfter(() => press(" "));
  const wrong = answerAfter(() => element("choices").firstChild.dispatchEvent(new Event("click")));
  const right = answerAfter(() => press("b"));
  check("a wrong choice is marked", wrong !== passed, true);
  check("the right one is not marked wrong", right !== wrong, true);
}

// Each sample has two pictures, a time, and the frame that scenes/picture/tween.c makes of them.
function checkTween() {
  const isNear = (a, b, tolerance) => [a].flat().every((x, i) => Math.abs(x - [b].flat()[i]) <= tolerance);
  for (const { t, pictures: [from, to, expected] } of readRecording(element("samples").textContent).beats) {
    const frame = tween(from, to, t);
    check(`items at ${t}`, frame.length, expected.length);
    frame.slice(0, expected.length).forEach((item, i) => {
      const shape = item.type === BOX || item.type === TEXT ? "rect" : "points";
      for (const name of ["type", shape, "clip", "radius", "width", "size", "font"])
        check(`${name} of item ${i} at ${t}`, isNear(item[name], expected[i][name], 0.03), true);
      for (const name of ["fill", "stroke"].filter((paint) => item[paint][3] + expected[i][paint][3] > 1))
        check(`${name} of item ${i} at ${t}`, isNear(item[name], expected[i][name], 1), true);
      check(`text of item ${i} at ${t}`, item.text, expected[i].text);
    });
  }
}

for (const part of [checkStepping, checkChapters, checkQuestion, checkTween]) part();
document.documentElement.textContent = [...failures.slice(0, 20), "checked"].join("\n");
