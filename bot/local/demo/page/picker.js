// A map to drag, zoom and click. The server draws each view, north up and true to scale at its centre.

import { mapAddress } from "./server.js";

const METRES_PER_DEGREE = 111195;
const SCALES = { closest: 0.6, widest: 2000 };
const SHARPNESS = 1.4;
const DRAG_FROM_PIXELS = 5;
const WHEEL_PAUSE_MILLISECONDS = 250;
const ARROWS = { ArrowLeft: [-60, 0], ArrowRight: [60, 0], ArrowUp: [0, -60], ArrowDown: [0, 60] };

const [dialog, chart, pin, send] = ["picker", "chart", "pin", "send-pin"].map((id) => document.getElementById(id));
const image = chart.querySelector("img");

// `scale` is in metres to a pixel of the page.
let view;
let chosen;

/** Resolves to a point, or to nothing if cancelled. */
export function pickPoint([south, west, north, east]) {
  dialog.showModal();
  if (!view) {
    view = { lat: (south + north) / 2, lon: (west + east) / 2, scale: 1 };
    const [x, y] = offsetOf({ lat: south, lon: east });
    view.scale = 2 * Math.max(x / chart.clientWidth, y / chart.clientHeight);
  }
  choose(null);
  redraw();
  dialog.returnValue = "";
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue ? chosen : null)));
}

function degreesPerPixel() {
  const north = view.scale / METRES_PER_DEGREE;
  return { north, east: north / Math.cos((view.lat * Math.PI) / 180) };
}

function pointAt([x, y]) {
  const { north, east } = degreesPerPixel();
  return { lat: Math.max(-85, Math.min(85, view.lat - y * north)), lon: ((view.lon + x * east + 540) % 360) - 180 };
}

function offsetOf({ lat, lon }) {
  const { north, east } = degreesPerPixel();
  return [(lon - view.lon) / east, (view.lat - lat) / north];
}

function offsetOfEvent({ clientX, clientY }) {
  const { left, top, width, height } = chart.getBoundingClientRect();
  return [clientX - left - width / 2, clientY - top - height / 2];
}

function choose(point) {
  chosen = point;
  send.disabled = !point;
  pin.toggleAttribute("hidden", !point);
  if (!point) return;
  const [x, y] = offsetOf(point);
  Object.assign(pin.style, { left: `calc(50% + ${x}px)`, top: `calc(50% + ${y}px)`, translate: "" });
}

function redraw() {
  const [width, height] = [chart.clientWidth, chart.clientHeight].map((side) => Math.round(side * SHARPNESS));
  image.src = mapAddress({ ...view, scale: view.scale / SHARPNESS, width, height });
  choose(chosen);
}

function pan(offset) {
  Object.assign(view, pointAt(offset));
  redraw();
}

/** The point at `offset` stays where it is. */
function zoom(factor, offset = chosen ? offsetOf(chosen) : [0, 0]) {
  const scale = Math.max(SCALES.closest, Math.min(SCALES.widest, view.scale / factor));
  view = { ...pointAt(offset.map((pixels) => pixels * (1 - scale / view.scale))), scale };
  redraw();
}

chart.onpointerdown = (down) => {
  const moved = (event) => [event.clientX - down.clientX, event.clientY - down.clientY];
  chart.setPointerCapture(down.pointerId);
  chart.onpointermove = (event) => (image.style.translate = pin.style.translate = `${moved(event).join("px ")}px`);
  chart.onpointerup = chart.onpointercancel = (event) => {
    chart.onpointermove = chart.onpointerup = chart.onpointercancel = null;
    if (event.type === "pointerup" && Math.hypot(...moved(event)) > DRAG_FROM_PIXELS) {
      return pan(moved(event).map((pixels) => -pixels));
    }
    image.style.translate = "";
    choose(event.type === "pointerup" ? pointAt(offsetOfEvent(event)) : chosen);
  };
};

let wheeledAt = 0;
chart.onwheel = (event) => {
  event.preventDefault();
  if (event.timeStamp - wheeledAt < WHEEL_PAUSE_MILLISECONDS) return;
  wheeledAt = event.timeStamp;
  zoom(event.deltaY < 0 ? 2 : 0.5, offsetOfEvent(event));
};

chart.onkeydown = (event) => {
  if (event.key in ARROWS) pan(ARROWS[event.key]);
  if (event.key === "Enter") choose(pointAt([0, 0]));
};

image.onload = () => (image.style.translate = "");
document.getElementById("zoom-in").onclick = () => zoom(2);
document.getElementById("zoom-out").onclick = () => zoom(0.5);
document.getElementById("close-picker").onclick = () => dialog.close();
send.onclick = () => dialog.close("send");
