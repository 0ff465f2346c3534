// Hover, zoom and printing. The drawing is already in the page: this only moves shapes and shows hidden ones.
"use strict";

const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const number = (element, name) => Number(element.getAttribute(name));
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const show = (element, shown) => element.setAttribute("display", shown ? "inline" : "none");

function setUpTips() {
  const tip = byId("tip");
  const texts = new Map();
  for (const title of all("svg title")) {
    texts.set(title.parentNode, title.textContent);
    title.remove(); // or the browser would add its own tooltip
  }
  document.addEventListener("pointermove", (event) => {
    tip.hidden = !texts.has(event.target);
    if (tip.hidden) return;
    tip.textContent = texts.get(event.target);
    tip.style.left = "0";
    const below = event.clientY + 18;
    tip.style.left = `${clamp(event.clientX + 12, 0, innerWidth - tip.offsetWidth - 20)}px`;
    tip.style.top = `${below + tip.offsetHeight < innerHeight ? below : event.clientY - tip.offsetHeight - 10}px`;
  });
  document.addEventListener("scroll", () => (tip.hidden = true));
}

function setUpRoutes() {
  const routes = all(".route");
  for (const source of all("[data-shows]")) {
    source.addEventListener("pointerenter", () => {
      for (const route of routes) show(route, route.dataset.route === source.dataset.shows);
    });
  }
}

// The chart magnified `zoom` times, with the unmagnified pixel `from` at its left edge.
class Chart {
  constructor(timed) {
    this.svg = timed.ownerSVGElement;
    [this.left, this.right, this.deepest, this.thinnest] = JSON.parse(timed.dataset.frame);
    this.zoom = 1;
    this.from = this.left;
    this.boxes = all("rect", timed).map((element) => ({
      element,
      x: number(element, "x"),
      width: Number(element.dataset.width ?? element.getAttribute("width")),
    }));
    this.points = all("text, circle", timed).map((element) => {
      const name = element.tagName === "text" ? "x" : "cx";
      return { element, name, x: number(element, name), zoom: Number(element.dataset.zoom ?? 1) };
    });
    this.ticks = this.svg.querySelector(".ticks");
    this.levels = JSON.parse(this.ticks.dataset.levels);
    this.tick = this.ticks.firstElementChild;
  }

  get span() {
    return (this.right - this.left) / this.zoom;
  }

  place(x) {
    return this.left + (x - this.from) * this.zoom;
  }

  pointer(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse()).x;
  }

  magnify(factor, pivot = (this.left + this.right) / 2) {
    const fixed = this.from + (pivot - this.left) / this.zoom;
    this.zoom = clamp(this.zoom * factor, 1, this.deepest);
    this.moveTo(fixed - (pivot - this.left) / this.zoom);
  }

  focus(start, end) {
    this.zoom = clamp((this.right - this.left) / (8 * (end - start + 0.5)), 1, this.deepest);
    this.moveTo((start + end - this.span) / 2);
  }

  moveTo(from) {
    this.from = clamp(from, this.left, this.right - this.span);
    this.drawShapes();
    this.drawTicks();
    const travel = this.right - this.left - this.span;
    byId("pan").value = travel ? (this.from - this.left) / travel : 0;
    byId("pan").disabled = byId("zoom-out").disabled = this.zoom === 1;
    byId("zoom").textContent = `${Math.round(this.zoom * 10) / 10}×`;
  }

  drawShapes() {
    const onPaper = (x) => clamp(this.place(x), -10, this.right + 100);
    for (const { element, x, width } of this.boxes) {
      element.setAttribute("x", onPaper(x));
      element.setAttribute("width", Math.max(onPaper(x + width) - onPaper(x), this.thinnest));
    }
    for (const { element, name, x, zoom } of this.points) {
      element.setAttribute(name, this.place(x));
      show(element, zoom <= this.zoom);
    }
  }

  drawTicks() {
    const level = this.levels[Math.min(Math.floor(Math.log2(this.zoom)), this.levels.length - 1)];
    const inView = level.filter(([x]) => this.place(x) > this.left - 0.5 && this.place(x) < this.right + 0.5);
    const ticks = inView.map(([x, label]) => {
      const tick = this.tick.cloneNode(true);
      for (const part of tick.children) part.setAttribute("x", this.place(x));
      for (const text of all("text", tick)) text.textContent = label;
      return tick;
    });
    this.ticks.replaceChildren(...ticks);
  }
}

function setUpZoom(chart) {
  byId("controls").hidden = false;
  byId("zoom-in").onclick = () => chart.magnify(2);
  byId("zoom-out").onclick = () => chart.magnify(1 / 2);
  byId("zoom-reset").onclick = () => chart.magnify(0);
  byId("pan").oninput = ({ target }) => chart.moveTo(chart.left + target.value * (chart.right - chart.left - chart.span));
  chart.svg.ondblclick = (event) => chart.magnify(event.shiftKey ? 1 / 2 : 2, chart.pointer(event));
  chart.svg.onwheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return; // the plain wheel scrolls the page
    event.preventDefault();
    chart.magnify(2 ** clamp(-event.deltaY / 100, -1, 1), chart.pointer(event));
  };
  let held = null;
  chart.svg.onpointerdown = (event) => (held = chart.from + chart.pointer(event) / chart.zoom);
  document.addEventListener("pointermove", (event) => {
    if (!event.buttons) held = null;
    if (held !== null) chart.moveTo(held - chart.pointer(event) / chart.zoom);
  });
  for (const button of all("[data-focus]")) {
    button.onclick = () => {
      chart.focus(...JSON.parse(button.dataset.focus));
      chart.svg.scrollIntoView({ block: "nearest" });
    };
  }
  chart.moveTo(chart.left);
}

function setUpPrinting() {
  let closed = [];
  addEventListener("beforeprint", () => {
    closed = all("details:not([open])");
    for (const details of closed) details.open = true;
  });
  addEventListener("afterprint", () => {
    for (const details of closed) details.open = false;
    for (const element of all(".one-machine, .chosen")) element.classList.remove("one-machine", "chosen");
  });
  for (const button of all("details button")) {
    button.onclick = () => {
      document.body.classList.add("one-machine");
      button.closest("details").classList.add("chosen");
      print();
    };
  }
}

setUpTips();
setUpRoutes();
setUpPrinting();
for (const timed of all(".timed")) setUpZoom(new Chart(timed));
