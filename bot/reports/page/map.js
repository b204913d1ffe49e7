// The canvas: what it looks at, and how mouse and fingers move it.

async function openMap(canvas, drawing, onPick) {
  const [ground, routes] = await Promise.all([unpackGround(drawing.ground), unpackLines(drawing.routes)]);
  return new PlanMap(canvas, { ...drawing, ground, routes }, onPick);
}

class PlanMap {
  view = { x: 0, y: 0, scale: 1 };
  pointers = new Map();

  constructor(canvas, drawing, onPick) {
    Object.assign(this, { canvas, drawing, onPick, pen: canvas.getContext("2d") });
    this.showEverybody();
    this.#listen();
    new ResizeObserver(() => this.size !== String([canvas.clientWidth, canvas.clientHeight]) && this.#fit()).observe(canvas);
  }

  showEverybody() {
    const places = this.drawing.people.flatMap((person) => [person.home, person.work]);
    this.#show(null, places.length ? places : [[0, 0]]);
  }

  showCar(index) {
    const [route, stops] = [this.drawing.routes[index], this.drawing.stops[index]];
    const corners = [[route.box.left, route.box.top], [route.box.right, route.box.bottom]];
    this.#show({ route, stops }, [...corners, ...stops.map((stop) => stop.at)]);
  }

  showPerson({ home, work }) {
    const stops = [{ at: home, action: "start", label: "H" }, { at: work, action: "dropoff", label: "W" }];
    this.#show({ stops }, [home, work]);
  }

  zoom(factor, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2) {
    const scale = Math.min(Math.max(this.view.scale * factor, 1e-5), 6);
    const growth = scale / this.view.scale;
    this.#slide({ scale, x: x - (x - this.view.x) * growth, y: y - (y - this.view.y) * growth });
  }

  #show(chosen, places) {
    Object.assign(this, { chosen, box: boxAround(places.map(([x]) => x), places.map(([, y]) => y)) });
    this.#fit();
  }

  #fit() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const { left, right, top, bottom } = this.box;
    this.size = String([width, height]);
    const margin = this.chosen ? 130 : 60;
    const room = (pixels) => Math.max(pixels - margin, pixels / 2);
    const scale = Math.min(room(width) / (right - left + 300), room(height) / (bottom - top + 300));
    this.view = { scale, x: (width - (left + right) * scale) / 2, y: (height - (top + bottom) * scale) / 2 - 12 };
    this.#draw();
  }

  #listen() {
    const { canvas, pointers } = this;
    let travelled = 0;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
      travelled = pointers.size > 1 ? Infinity : 0;
    };
    canvas.onpointermove = (event) => {
      if (pointers.has(event.pointerId)) travelled += this.#drag(event.pointerId, event.offsetX, event.offsetY);
    };
    canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
    canvas.onpointerup = (event) => {
      if (pointers.delete(event.pointerId) && travelled < 6) this.#pick(event.offsetX, event.offsetY);
    };
    canvas.onwheel = (event) => {
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.25 : 0.8, event.offsetX, event.offsetY);
    };
  }

  // One finger pans. With two, the map grows round the one that rests.
  #drag(pointer, x, y) {
    const [lastX, lastY] = this.pointers.get(pointer);
    const [, anchor] = [...this.pointers].find(([other]) => other !== pointer) ?? [];
    const apart = (fromX, fromY) => Math.hypot(fromX - anchor[0], fromY - anchor[1]) + 1;
    this.pointers.set(pointer, [x, y]);
    if (anchor) this.zoom(apart(x, y) / apart(lastX, lastY), ...anchor);
    else this.#slide({ ...this.view, x: this.view.x + x - lastX, y: this.view.y + y - lastY });
    return Math.hypot(x - lastX, y - lastY);
  }

  #pick(x, y) {
    const sheet = this.#sheet();
    let [nearest, reach] = [null, 14];
    for (const person of this.drawing.people) {
      const [homeX, homeY] = sheet.onScreen(person.home);
      const distance = Math.hypot(homeX - x, homeY - y);
      if (distance < reach) [nearest, reach] = [person, distance];
    }
    if (nearest) this.onPick(nearest);
  }

  // A city takes too long to draw at every frame, so its last picture moves until the hand rests.
  #slide(view) {
    const { canvas, pen, picture } = this;
    const growth = view.scale / picture.view.scale;
    const [x, y] = [view.x - picture.view.x * growth, view.y - picture.view.y * growth];
    pen.clearRect(0, 0, canvas.clientWidth, canvas.clientHeight);
    pen.drawImage(picture.image, x, y, canvas.clientWidth * growth, canvas.clientHeight * growth);
    this.view = view;
    clearTimeout(this.resting);
    this.resting = setTimeout(() => this.#draw(), 120);
  }

  #draw() {
    const { canvas, pen, chosen, drawing } = this;
    if (!canvas.clientWidth) return;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, { lineCap: "round", lineJoin: "round", textAlign: "center", textBaseline: "middle" });
    const sheet = this.#sheet();
    drawScenery(sheet, drawing.ground);
    drawStreets(sheet, drawing.ground);
    if (!chosen) drawRoutes(sheet, drawing.routes);
    drawPeople(sheet, drawing.people, { faint: Boolean(chosen) });
    drawNames(sheet, drawing.ground);
    if (chosen?.route) drawChosenRoute(sheet, chosen.route);
    if (chosen) drawStops(sheet, chosen.stops);
    drawScale(sheet, drawing.unit);
    const image = new OffscreenCanvas(canvas.width, canvas.height);
    image.getContext("2d").drawImage(canvas, 0, 0);
    this.picture = { image, view: this.view };
  }

  #sheet() {
    return new Sheet(this.pen, this.view, this.canvas.clientWidth, this.canvas.clientHeight);
  }
}
