// Where in the recording we are, and the way to another beat.

const HURRIED_SECONDS = 1.4; // the longest motion of a step taken by hand

class Player {
  // `draw` hears the items of each frame, and `changed` each new beat or mode.
  constructor(recording, draw, changed) {
    Object.assign(this, { beats: recording.beats, draw, changed });
    this.index = 0;
    this.playing = false;
    this.picked = new Map(); // the learner's choice for each question
    this.standing = this.pictureOf(0);
  }

  get beat() {
    return this.beats[this.index];
  }

  // A question and its answer have one more picture for each choice.
  pictureOf(index) {
    const { pictures, question } = this.beats[index];
    return pictures[this.picked.get(question) + 1] ?? pictures[0];
  }

  // Going back plays the same motion in reverse.
  go(wanted, { animate = true } = {}) {
    const index = Math.max(0, Math.min(wanted, this.beats.length - 1));
    const from = this.standing, to = this.pictureOf(index), back = index < this.index;
    const { motion } = this.beats[Math.max(index, this.index)];
    const seconds = this.playing ? motion : Math.min(motion, HURRIED_SECONDS);
    const moves = animate && from !== to && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const start = performance.now();
    const frame = () => {
      const t = moves && seconds > 0 ? (performance.now() - start) / 1000 / seconds : 1;
      this.draw(back ? tween(to, from, 1 - t) : tween(from, to, t));
      if (t < 1) this.frameRequest = requestAnimationFrame(frame);
    };
    cancelAnimationFrame(this.frameRequest);
    this.index = index;
    this.standing = to;
    frame();
    this.setPlaying(this.playing && index < this.beats.length - 1, seconds + this.beat.hold);
  }

  // While it plays, it waits at a question until a choice is made.
  setPlaying(playing, wait = 0) {
    clearTimeout(this.timer);
    this.playing = playing;
    if (playing && (wait === 0 || !this.beat.choices))
      this.timer = setTimeout(() => this.go((this.index + 1) % this.beats.length), wait * 1000);
    this.changed();
  }

  goByHand(index, options) {
    this.playing = false;
    this.go(index, options);
  }

  choose(choice) {
    if (!this.beat.choices?.[choice]) return;
    this.picked.set(this.beat.question, choice);
    this.go(this.index + 1);
  }

  get chapterStarts() {
    return this.beats.flatMap((beat, index) => ("chapter" in beat ? [index] : []));
  }
}
