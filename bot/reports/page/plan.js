// The plan on the map: everybody at once, or one car or person picked out.

const STOP_COLOURS = { start: "ink", end: "ink", pickup: "shared", dropoff: "work" };
const ARROW_EVERY_PIXELS = 80;

function drawRoutes(painter, routes) {
  // Translucent routes add up, so the busiest roads come out darkest.
  painter.context.globalAlpha = Math.min(0.8, Math.max(0.03, 2 / Math.sqrt(routes.length)));
  const [shared, width] = [colour("shared"), routes.length > 200 ? 1.3 : 2.2];
  for (const route of routes) if (painter.isVisible(route)) painter.stroke([route], shared, width);
  painter.context.globalAlpha = 1;
}

function drawPeople(painter, people, { faint }) {
  painter.context.globalAlpha = faint ? 0.3 : 1;
  const roomy = (0.04 * Math.min(painter.width, painter.height) + 1500 * painter.scale) / Math.sqrt(people.length);
  const radius = Math.min(faint ? 3 : 5, 1 + 0.5 * roomy);
  const dots = (places, name, size, shape) => {
    const fill = colour(name);
    for (const place of places) painter.marker(...painter.toPixel(place), size, fill, shape);
  };
  const homes = (seated) => people.filter(({ car }) => (car !== null) === seated).map(({ home }) => home);
  const workplaces = new Map(people.map(({ work }) => [String(work), work]));
  const few = workplaces.size * 4 <= people.length;
  if (!few) dots(workplaces.values(), "work", radius * 0.8, { square: true });
  dots(homes(true), "shared", radius);
  dots(homes(false), "alone", radius);
  if (few) dots(workplaces.values(), "work", radius + 2, { square: true });
  painter.context.globalAlpha = 1;
}

function drawChosenRoute(painter, route) {
  painter.stroke([route], "#fff", 10);
  painter.stroke([route], colour("shared"), 6.5);
  const { xs, ys } = route;
  let next = ARROW_EVERY_PIXELS / 2;
  for (let i = 1; i < xs.length; i++) {
    const [dx, dy] = [xs[i] - xs[i - 1], ys[i] - ys[i - 1]];
    const length = Math.hypot(dx, dy) * painter.scale;
    for (; next < length; next += ARROW_EVERY_PIXELS) {
      const at = [xs[i - 1] + (dx * next) / length, ys[i - 1] + (dy * next) / length];
      drawArrow(painter.context, ...painter.toPixel(at), Math.atan2(dy, dx));
    }
    next -= length;
  }
}

function drawArrow(context, x, y, angle) {
  context.save();
  Object.assign(context, { strokeStyle: "#fff", lineWidth: 1.5 });
  context.translate(x, y);
  context.rotate(angle);
  context.stroke(new Path2D("M-1.5 -2 1.5 0 -1.5 2"));
  context.restore();
}

function drawWalks(painter, stops) {
  const { context } = painter;
  for (const { walk, action } of stops.filter((stop) => stop.walk)) {
    context.save();
    Object.assign(context, { strokeStyle: colour("ink"), lineWidth: 3 });
    context.setLineDash([0.1, 6]);
    context.beginPath();
    for (const place of walk) context.lineTo(...painter.toPixel(place));
    context.stroke();
    context.restore();
    painter.marker(...painter.toPixel(walk[0]), 5, colour(STOP_COLOURS[action]));
  }
}

function drawStops(painter, stops) {
  const drawn = [];
  painter.context.font = `600 12px ${FONT}`;
  for (const stop of stops) {
    let [x, y] = painter.toPixel(stop.at);
    // Stops at one spot stand in a column, so that every number can be read.
    while (drawn.some(([otherX, otherY]) => Math.hypot(otherX - x, otherY - y) < 21)) y += 2;
    drawn.push([x, y]);
    painter.marker(x, y, 11, colour(STOP_COLOURS[stop.action]));
    painter.context.fillStyle = "#fff";
    painter.context.fillText(stop.label, x, y + 0.5);
  }
}
