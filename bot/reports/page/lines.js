// Unpacks the lines of the drawing, and shows them through a view. Coordinates are metres, x east and y south.

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
const FONT = 'system-ui, "Segoe UI", Roboto, sans-serif';

// Differences with the sign in the lowest bit, their four bytes stored apart, deflated and in base 64.
async function unpack(text) {
  const packed = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const count = bytes.length / 4;
  const numbers = new Int32Array(count);
  for (let i = 0, sum = 0; i < count; i++) {
    const step = bytes[i] | (bytes[count + i] << 8) | (bytes[2 * count + i] << 16) | (bytes[3 * count + i] << 24);
    numbers[i] = sum += (step >>> 1) ^ -(step & 1);
  }
  return numbers;
}

async function unpackLines(packed) {
  const [xs, ys, starts] = await Promise.all([packed.x, packed.y, packed.starts].map(unpack));
  return Array.from(starts.subarray(1), (end, i) => {
    const line = { xs: xs.subarray(starts[i], end), ys: ys.subarray(starts[i], end) };
    return { ...line, box: boxAround(line.xs, line.ys) };
  });
}

function boxAround(xs, ys) {
  const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
  const most = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
  return { left: least(xs), right: most(xs), top: least(ys), bottom: most(ys) };
}

// A canvas seen through one view: the origin is at pixel (x, y), and a metre is `scale` pixels.
class Sheet {
  constructor(pen, view, width, height) {
    Object.assign(this, { pen, width, height }, view);
  }

  onScreen([x, y]) {
    return [x * this.scale + this.x, y * this.scale + this.y];
  }

  sees({ box }) {
    const [left, top] = this.onScreen([box.left, box.top]);
    const [right, bottom] = this.onScreen([box.right, box.bottom]);
    return right > -20 && left < this.width + 20 && bottom > -20 && top < this.height + 20;
  }

  stroke(lines, strokeStyle, lineWidth) {
    Object.assign(this.pen, { strokeStyle, lineWidth });
    this.#trace(lines);
    this.pen.stroke();
  }

  fill(outline, fillStyle) {
    this.pen.fillStyle = fillStyle;
    this.#trace([outline]);
    this.pen.fill("evenodd");
  }

  marker(x, y, radius, fillStyle, { square = false } = {}) {
    const { pen } = this;
    Object.assign(pen, { fillStyle, strokeStyle: "#fff", lineWidth: radius > 7 ? 2 : 1 });
    pen.beginPath();
    pen.roundRect(x - radius, y - radius, 2 * radius, 2 * radius, square ? radius / 3 : radius);
    pen.fill();
    if (radius > 2.2) pen.stroke();
  }

  label(text, x, y, { font, fill, angle = 0 }) {
    const { pen } = this;
    pen.save();
    Object.assign(pen, { font: `${font} ${FONT}`, fillStyle: fill, strokeStyle: "#ffffffdd", lineWidth: 3 });
    pen.translate(x, y);
    pen.rotate(angle);
    pen.strokeText(text, 0, 0);
    pen.fillText(text, 0, 0);
    pen.restore();
  }

  #trace(lines) {
    const { pen, x, y, scale } = this;
    const pixel = 1.5 / scale;
    pen.beginPath();
    for (const { xs, ys } of lines) {
      pen.moveTo(xs[0] * scale + x, ys[0] * scale + y);
      for (let i = 1, last = 0; i < xs.length; i++) {
        if (i < xs.length - 1 && Math.abs(xs[i] - xs[last]) + Math.abs(ys[i] - ys[last]) < pixel) continue;
        pen.lineTo(xs[i] * scale + x, ys[i] * scale + y);
        last = i;
      }
    }
  }
}
