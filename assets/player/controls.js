// Joins the player to the page: buttons, keys, taps and swipes. "#12" in the address is step 12.

const SWIPE_PIXELS = 40;

const element = (id) => document.getElementById(id);
const recording = readRecording(element("recording").textContent);
const player = new Player(recording, (items) => paint(element("items"), items), showBeat);

function choiceButton({ rect: [x, y, width, height], text }, choice) {
  const button = svgElement("rect", { x, y, width, height, rx: height / 8, tabindex: 0,
                                      role: "button", "aria-label": text });
  button.onclick = () => player.choose(choice);
  button.onkeydown = ({ key }) => (key === "Enter" || key === " ") && player.choose(choice);
  return button;
}

function showBeat() {
  const { beat, index, beats, playing } = player;
  element("what").textContent = beat.what;
  element("why").textContent = beat.why;
  element("choices").replaceChildren(...(beat.choices ?? []).map(choiceButton));
  element("slider").value = index;
  element("counter").value = `${index + 1} / ${beats.length}`;
  element("chapters").value = player.chapterStarts.filter((start) => start <= index).pop();
  element("back").disabled = index === 0;
  element("forward").disabled = index === beats.length - 1;
  element("play").classList.toggle("playing", playing);
  element("play").title = element("play").dataset[playing ? "pause" : "play"];
}

function showCaptions(shown) {
  element("caption").hidden = !shown;
  element("captions").setAttribute("aria-pressed", shown);
}

const actions = {
  forward: () => player.goByHand(player.index + 1),
  back: () => player.goByHand(player.index - 1),
  first: () => player.goByHand(0),
  last: () => player.goByHand(Infinity),
  nextChapter: () => player.goByHand(player.chapterStarts.find((i) => i > player.index) ?? Infinity),
  lastChapter: () => player.goByHand(player.chapterStarts.filter((i) => i < player.index).pop() ?? 0),
  play: () => player.setPlaying(!player.playing),
  captions: () => showCaptions(element("caption").hidden),
  fullscreen: () => (document.fullscreenElement ? document.exitFullscreen()
                                                : document.documentElement.requestFullscreen()),
};

const KEYS = {
  arrowright: "forward", arrowdown: "forward", pagedown: "forward", " ": "forward",
  arrowleft: "back", arrowup: "back", pageup: "back", home: "first", end: "last",
  "]": "nextChapter", "[": "lastChapter", p: "play", t: "captions", f: "fullscreen",
};

function onKey(event) {
  const key = event.key.toLowerCase();
  const isBrowsers = event.altKey || event.metaKey || (event.ctrlKey && key !== "home" && key !== "end");
  const isControls = key === " " && event.target.matches?.("button, select, [role=button]");
  if (isBrowsers || isControls) return;
  if (Object.hasOwn(KEYS, key)) {
    event.preventDefault();
    actions[KEYS[key]]();
  } else if (/^[1-5a-e]$/.test(key)) {
    player.choose("12345abcde".indexOf(key) % 5);
  }
}

// A swipe turns the page; a tap goes back in the left third and forward elsewhere.
function listenToTouch(screen) {
  let start;
  screen.onpointerdown = (event) => (start = event.isPrimary && event.button === 0 ? event : null);
  screen.onpointerup = (event) => {
    if (!start) return;
    const dx = event.clientX - start.clientX, dy = event.clientY - start.clientY;
    start = null;
    if (Math.abs(dx) > SWIPE_PIXELS && Math.abs(dx) > Math.abs(dy))
      actions[dx < 0 ? "forward" : "back"]();
    else if (Math.hypot(dx, dy) < SWIPE_PIXELS && !player.beat.choices)
      actions[event.clientX < screen.clientWidth / 3 ? "back" : "forward"]();
  };
}

function followAddress() {
  player.goByHand((parseInt(location.hash.slice(1), 10) || 1) - 1, { animate: false });
}

function start() {
  element("stage").setAttribute("viewBox", `0 0 ${recording.width} ${recording.height}`);
  for (const id of ["back", "play", "forward", "captions", "fullscreen"]) {
    element(id).onclick = (event) => {
      actions[id]();
      if (event.detail > 0) element(id).blur(); // after a click, Space still means "forward"
    };
  }
  element("fullscreen").hidden = !document.fullscreenEnabled;
  element("slider").max = player.beats.length - 1;
  element("slider").oninput = ({ target }) => player.goByHand(+target.value, { animate: false });
  const chapters = element("chapters");
  chapters.append(...player.chapterStarts.map((i) => new Option(player.beats[i].chapter, i)));
  chapters.hidden = chapters.length === 0;
  chapters.onchange = () => player.goByHand(+chapters.value);
  addEventListener("keydown", onKey);
  addEventListener("hashchange", followAddress);
  listenToTouch(element("screen"));
  showCaptions(recording.captions);
  followAddress();
}

start();
